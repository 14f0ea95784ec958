// Written by scripts/perfetto-ids.mjs. Do not edit.

/**
 * A line for each event: its id, system, name and fields. A field is unsigned unless it is marked `:i` (signed), `:s`
 * (text), `:b` (bytes) or `:r` (repeated). Its id follows the one before, unless `=` gives it.
 */
export const FTRACE_EVENTS: string = `
3 ftrace print ip buf:s
4 sched sched_switch prev_comm:s prev_pid:i prev_prio:i prev_state:i next_comm:s next_pid:i next_prio:i
11 power cpu_frequency state cpu_id
12 power cpu_frequency_limits min_freq max_freq cpu_id
13 power cpu_idle state cpu_id
14 power clock_enable name:s state cpu_id
15 power clock_disable name:s state cpu_id
16 power clock_set_rate name:s state cpu_id
17 sched sched_wakeup comm:s pid:i prio:i success:i target_cpu:i
18 sched sched_blocked_reason pid:i caller io_wait
19 sched sched_cpu_hotplug affected_cpu:i error:i status:i
20 sched sched_waking comm:s pid:i prio:i success:i target_cpu:i
21 ipi ipi_entry reason:s
22 ipi ipi_exit reason:s
23 ipi ipi_raise target_cpus reason:s
24 irq softirq_entry vec
25 irq softirq_exit vec
26 irq softirq_raise vec
27 i2c i2c_read adapter_nr:i msg_nr addr flags len
28 i2c i2c_write adapter_nr:i msg_nr addr flags len buf
29 i2c i2c_result adapter_nr:i nr_msgs ret:i
30 i2c i2c_reply adapter_nr:i msg_nr addr flags len buf
31 i2c smbus_read adapter_nr:i flags addr command protocol
32 i2c smbus_write adapter_nr:i addr flags command len protocol
33 i2c smbus_result adapter_nr:i addr flags read_write command res:i protocol
34 i2c smbus_reply adapter_nr:i addr flags command len protocol
35 lowmemorykiller lowmemory_kill comm:s pid:i pagecache_size:i pagecache_limit:i free:i
36 irq irq_handler_entry irq:i name:s handler
37 irq irq_handler_exit irq:i ret:i
38 sync sync_pt timeline:s value:s
39 sync sync_timeline name:s value:s
40 sync sync_wait name:s status:i begin
41 ext4 ext4_da_write_begin dev ino pos:i len flags
42 ext4 ext4_da_write_end dev ino pos:i len copied
43 ext4 ext4_sync_file_enter dev ino parent datasync:i
44 ext4 ext4_sync_file_exit dev ino ret:i
45 block block_rq_issue dev sector nr_sector bytes rwbs:s comm:s cmd:s
46 vmscan mm_vmscan_direct_reclaim_begin order:i may_writepage:i gfp_flags
47 vmscan mm_vmscan_direct_reclaim_end nr_reclaimed
48 vmscan mm_vmscan_kswapd_wake nid:i order:i zid:i
49 vmscan mm_vmscan_kswapd_sleep nid:i
50 binder binder_transaction debug_id:i target_node:i to_proc:i to_thread:i reply:i code flags
51 binder binder_transaction_received debug_id:i
52 binder binder_set_priority proc:i thread:i old_prio new_prio desired_prio
53 binder binder_lock tag:s
54 binder binder_locked tag:s
55 binder binder_unlock tag:s
56 workqueue workqueue_activate_work work function
57 workqueue workqueue_execute_end work function
58 workqueue workqueue_execute_start work function
59 workqueue workqueue_queue_work work function workqueue req_cpu:i cpu:i workqueue:s
60 regulator regulator_disable name:s
61 regulator regulator_disable_complete name:s
62 regulator regulator_enable name:s
63 regulator regulator_enable_complete name:s
64 regulator regulator_enable_delay name:s
65 regulator regulator_set_voltage name:s min:i max:i
66 regulator regulator_set_voltage_complete name:s val
67 cgroup cgroup_attach_task dst_root:i dst_id:i pid:i comm:s cname:s dst_level:i dst_path:s
68 cgroup cgroup_mkdir root:i id:i cname:s level:i path:s
69 cgroup cgroup_remount root:i ss_mask name:s
70 cgroup cgroup_rmdir root:i id:i cname:s level:i path:s
71 cgroup cgroup_transfer_tasks dst_root:i dst_id:i pid:i comm:s cname:s dst_level:i dst_path:s
72 cgroup cgroup_destroy_root root:i ss_mask name:s
73 cgroup cgroup_release root:i id:i cname:s level:i path:s
74 cgroup cgroup_rename root:i id:i cname:s level:i path:s
75 cgroup cgroup_setup_root root:i ss_mask name:s
76 mdss mdp_cmd_kickoff ctl_num kickoff_cnt:i
77 mdss mdp_commit num play_cnt clk_rate bandwidth
78 mdss mdp_perf_set_ot pnum xin_id rd_lim is_vbif_rt
79 mdss mdp_sspp_change num play_cnt mixer stage flags format img_w img_h src_x src_y src_w src_h dst_x dst_y dst_w dst_h
80 mdss tracing_mark_write pid:i trace_name:s trace_begin
81 mdss mdp_cmd_pingpong_done ctl_num intf_num pp_num koff_cnt:i
82 mdss mdp_compare_bw new_ab new_ib new_wb old_ab old_ib old_wb params_changed update_bw
83 mdss mdp_perf_set_panic_luts pnum fmt mode panic_lut robust_lut
84 mdss mdp_sspp_set num play_cnt mixer stage flags format img_w img_h src_x src_y src_w src_h dst_x dst_y dst_w dst_h
85 mdss mdp_cmd_readptr_done ctl_num koff_cnt:i
86 mdss mdp_misr_crc block_id vsync_cnt crc
87 mdss mdp_perf_set_qos_luts pnum fmt intf rot fl lut linear
88 mdss mdp_trace_counter pid:i counter_name:s value:i
89 mdss mdp_cmd_release_bw ctl_num
90 mdss mdp_mixer_update mixer_num
91 mdss mdp_perf_set_wm_levels pnum use_space priority_bytes wm0 wm1 wm2 mb_cnt mb_size
92 mdss mdp_video_underrun_done ctl_num underrun_cnt
93 mdss mdp_cmd_wait_pingpong ctl_num kickoff_cnt:i
94 mdss mdp_perf_prefill_calc pnum latency_buf ot y_buf y_scaler pp_lines pp_bytes post_sc fbc_bytes prefill_bytes
95 mdss mdp_perf_update_bus client:i ab_quota ib_quota
96 mdss rotator_bw_ao_as_context state
97 filemap mm_filemap_add_to_page_cache pfn i_ino index s_dev page
98 filemap mm_filemap_delete_from_page_cache pfn i_ino index s_dev page
99 compaction mm_compaction_begin zone_start migrate_pfn free_pfn zone_end sync
100 compaction mm_compaction_defer_compaction nid:i idx order:i considered defer_shift order_failed:i
101 compaction mm_compaction_deferred nid:i idx order:i considered defer_shift order_failed:i
102 compaction mm_compaction_defer_reset nid:i idx order:i considered defer_shift order_failed:i
103 compaction mm_compaction_end zone_start migrate_pfn free_pfn zone_end sync status:i
104 compaction mm_compaction_finished nid:i idx order:i ret:i
105 compaction mm_compaction_isolate_freepages start_pfn end_pfn nr_scanned nr_taken
106 compaction mm_compaction_isolate_migratepages start_pfn end_pfn nr_scanned nr_taken
107 compaction mm_compaction_kcompactd_sleep nid:i
108 compaction mm_compaction_kcompactd_wake nid:i order:i classzone_idx highest_zoneidx
109 compaction mm_compaction_migratepages nr_migrated nr_failed
110 compaction mm_compaction_suitable nid:i idx order:i ret:i
111 compaction mm_compaction_try_to_compact_pages order:i gfp_mask mode prio:i
112 compaction mm_compaction_wakeup_kcompactd nid:i order:i classzone_idx highest_zoneidx
113 power suspend_resume action:s val:i start
114 sched sched_wakeup_new comm:s pid:i prio:i success:i target_cpu:i
115 block block_bio_backmerge dev sector nr_sector rwbs:s comm:s
116 block block_bio_bounce dev sector nr_sector rwbs:s comm:s
117 block block_bio_complete dev sector nr_sector error:i rwbs:s
118 block block_bio_frontmerge dev sector nr_sector rwbs:s comm:s
119 block block_bio_queue dev sector nr_sector rwbs:s comm:s
120 block block_bio_remap dev sector nr_sector old_dev old_sector rwbs:s
121 block block_dirty_buffer dev sector size
122 block block_getrq dev sector nr_sector rwbs:s comm:s
123 block block_plug comm:s
124 block block_rq_abort dev sector nr_sector errors:i rwbs:s cmd:s
125 block block_rq_complete dev sector nr_sector errors:i rwbs:s cmd:s error:i
126 block block_rq_insert dev sector nr_sector bytes rwbs:s comm:s cmd:s
128 block block_rq_remap dev sector nr_sector old_dev old_sector nr_bios rwbs:s
129 block block_rq_requeue dev sector nr_sector errors:i rwbs:s cmd:s
130 block block_sleeprq dev sector nr_sector rwbs:s comm:s
131 block block_split dev sector new_sector rwbs:s comm:s
132 block block_touch_buffer dev sector size
133 block block_unplug nr_rq:i comm:s
134 ext4 ext4_alloc_da_blocks dev ino data_blocks meta_blocks
135 ext4 ext4_allocate_blocks dev ino block len logical lleft lright goal pleft pright flags
136 ext4 ext4_allocate_inode dev ino dir mode
137 ext4 ext4_begin_ordered_truncate dev ino new_size:i
138 ext4 ext4_collapse_range dev ino offset:i len:i
139 ext4 ext4_da_release_space dev ino i_blocks freed_blocks:i reserved_data_blocks:i reserved_meta_blocks:i allocated_meta_blocks:i mode
140 ext4 ext4_da_reserve_space dev ino i_blocks reserved_data_blocks:i reserved_meta_blocks:i mode md_needed:i
141 ext4 ext4_da_update_reserve_space dev ino i_blocks used_blocks:i reserved_data_blocks:i reserved_meta_blocks:i allocated_meta_blocks:i quota_claim:i mode
142 ext4 ext4_da_write_pages dev ino first_page nr_to_write:i sync_mode:i b_blocknr b_size b_state io_done:i pages_written:i
143 ext4 ext4_da_write_pages_extent dev ino lblk len flags
144 ext4 ext4_direct_IO_enter dev ino pos:i len rw:i
145 ext4 ext4_direct_IO_exit dev ino pos:i len rw:i ret:i
146 ext4 ext4_discard_blocks dev blk count
147 ext4 ext4_discard_preallocations dev ino len needed
148 ext4 ext4_drop_inode dev ino drop:i
149 ext4 ext4_es_cache_extent dev ino lblk len pblk status
150 ext4 ext4_es_find_delayed_extent_range_enter dev ino lblk
151 ext4 ext4_es_find_delayed_extent_range_exit dev ino lblk len pblk status
152 ext4 ext4_es_insert_extent dev ino lblk len pblk status
153 ext4 ext4_es_lookup_extent_enter dev ino lblk
154 ext4 ext4_es_lookup_extent_exit dev ino lblk len pblk status found:i
155 ext4 ext4_es_remove_extent dev ino lblk:i len:i
156 ext4 ext4_es_shrink dev nr_shrunk:i scan_time nr_skipped:i retried:i
157 ext4 ext4_es_shrink_count dev nr_to_scan:i cache_cnt:i
158 ext4 ext4_es_shrink_scan_enter dev nr_to_scan:i cache_cnt:i
159 ext4 ext4_es_shrink_scan_exit dev nr_shrunk:i cache_cnt:i
160 ext4 ext4_evict_inode dev ino nlink:i
161 ext4 ext4_ext_convert_to_initialized_enter dev ino m_lblk m_len u_lblk u_len u_pblk
162 ext4 ext4_ext_convert_to_initialized_fastpath dev ino m_lblk m_len u_lblk u_len u_pblk i_lblk i_len i_pblk
163 ext4 ext4_ext_handle_unwritten_extents dev ino flags:i lblk pblk len allocated newblk
164 ext4 ext4_ext_in_cache dev ino lblk ret:i
165 ext4 ext4_ext_load_extent dev ino pblk lblk
166 ext4 ext4_ext_map_blocks_enter dev ino lblk len flags
167 ext4 ext4_ext_map_blocks_exit dev ino flags pblk lblk len mflags ret:i
168 ext4 ext4_ext_put_in_cache dev ino lblk len start
169 ext4 ext4_ext_remove_space dev ino start end depth:i
170 ext4 ext4_ext_remove_space_done dev ino start end depth:i partial:i eh_entries pc_lblk pc_pclu pc_state:i
171 ext4 ext4_ext_rm_idx dev ino pblk
172 ext4 ext4_ext_rm_leaf dev ino partial:i start ee_lblk ee_pblk ee_len:i pc_lblk pc_pclu pc_state:i
173 ext4 ext4_ext_show_extent dev ino pblk lblk len
174 ext4 ext4_fallocate_enter dev ino offset:i len:i mode:i pos:i
175 ext4 ext4_fallocate_exit dev ino pos:i blocks ret:i
176 ext4 ext4_find_delalloc_range dev ino from to reverse:i found:i found_blk
177 ext4 ext4_forget dev ino block is_metadata:i mode
178 ext4 ext4_free_blocks dev ino block count flags:i mode
179 ext4 ext4_free_inode dev ino uid gid blocks mode
180 ext4 ext4_get_implied_cluster_alloc_exit dev flags lblk pblk len ret:i
181 ext4 ext4_get_reserved_cluster_alloc dev ino lblk len
182 ext4 ext4_ind_map_blocks_enter dev ino lblk len flags
183 ext4 ext4_ind_map_blocks_exit dev ino flags pblk lblk len mflags ret:i
184 ext4 ext4_insert_range dev ino offset:i len:i
185 ext4 ext4_invalidatepage dev ino index offset length
186 ext4 ext4_journal_start dev ip blocks:i rsv_blocks:i nblocks:i revoke_creds:i
187 ext4 ext4_journal_start_reserved dev ip blocks:i
188 ext4 ext4_journalled_invalidatepage dev ino index offset length
189 ext4 ext4_journalled_write_end dev ino pos:i len copied
190 ext4 ext4_load_inode dev ino
191 ext4 ext4_load_inode_bitmap dev group
192 ext4 ext4_mark_inode_dirty dev ino ip
193 ext4 ext4_mb_bitmap_load dev group
194 ext4 ext4_mb_buddy_bitmap_load dev group
195 ext4 ext4_mb_discard_preallocations dev needed:i
196 ext4 ext4_mb_new_group_pa dev ino pa_pstart pa_lstart pa_len
197 ext4 ext4_mb_new_inode_pa dev ino pa_pstart pa_lstart pa_len
198 ext4 ext4_mb_release_group_pa dev pa_pstart pa_len
199 ext4 ext4_mb_release_inode_pa dev ino block count
200 ext4 ext4_mballoc_alloc dev ino orig_logical orig_start:i orig_group orig_len:i goal_logical goal_start:i goal_group goal_len:i result_logical result_start:i result_group result_len:i found groups buddy flags tail cr
201 ext4 ext4_mballoc_discard dev ino result_start:i result_group result_len:i
202 ext4 ext4_mballoc_free dev ino result_start:i result_group result_len:i
203 ext4 ext4_mballoc_prealloc dev ino orig_logical orig_start:i orig_group orig_len:i result_logical result_start:i result_group result_len:i
204 ext4 ext4_other_inode_update_time dev ino orig_ino uid gid mode
205 ext4 ext4_punch_hole dev ino offset:i len:i mode:i
206 ext4 ext4_read_block_bitmap_load dev group prefetch
207 ext4 ext4_readpage dev ino index
208 ext4 ext4_releasepage dev ino index
209 ext4 ext4_remove_blocks dev ino from to partial:i ee_pblk ee_lblk ee_len pc_lblk pc_pclu pc_state:i
210 ext4 ext4_request_blocks dev ino len logical lleft lright goal pleft pright flags
211 ext4 ext4_request_inode dev dir mode
212 ext4 ext4_sync_fs dev wait:i
213 ext4 ext4_trim_all_free dev_major:i dev_minor:i group start:i len:i
214 ext4 ext4_trim_extent dev_major:i dev_minor:i group start:i len:i
215 ext4 ext4_truncate_enter dev ino blocks
216 ext4 ext4_truncate_exit dev ino blocks
217 ext4 ext4_unlink_enter dev ino parent size:i
218 ext4 ext4_unlink_exit dev ino ret:i
219 ext4 ext4_write_begin dev ino pos:i len flags
230 ext4 ext4_write_end dev ino pos:i len copied
231 ext4 ext4_writepage dev ino index
232 ext4 ext4_writepages dev ino nr_to_write:i pages_skipped:i range_start:i range_end:i writeback_index sync_mode:i for_kupdate range_cyclic
233 ext4 ext4_writepages_result dev ino ret:i pages_written:i pages_skipped:i writeback_index sync_mode:i
234 ext4 ext4_zero_range dev ino offset:i len:i mode:i
235 task task_newtask pid:i comm:s clone_flags oom_score_adj:i
236 task task_rename pid:i oldcomm:s newcomm:s oom_score_adj:i
237 sched sched_process_exec filename:s pid:i old_pid:i
238 sched sched_process_exit comm:s pid:i tgid:i prio:i
239 sched sched_process_fork parent_comm:s parent_pid:i child_comm:s child_pid:i
240 sched sched_process_free comm:s pid:i prio:i
241 sched sched_process_hang comm:s pid:i
242 sched sched_process_wait comm:s pid:i prio:i
243 f2fs f2fs_do_submit_bio dev btype:i sync sector size
244 f2fs f2fs_evict_inode dev ino pino mode size:i nlink blocks advise
245 f2fs f2fs_fallocate dev ino mode:i offset:i len:i size:i blocks ret:i
246 f2fs f2fs_get_data_block dev ino iblock bh_start bh_size ret:i
247 f2fs f2fs_get_victim dev type:i gc_type:i alloc_mode:i gc_mode:i victim ofs_unit pre_victim prefree free cost
248 f2fs f2fs_iget dev ino pino mode size:i nlink blocks advise
249 f2fs f2fs_iget_exit dev ino ret:i
250 f2fs f2fs_new_inode dev ino ret:i
251 f2fs f2fs_readpage dev ino index blkaddr type:i dir:i dirty:i uptodate:i
252 f2fs f2fs_reserve_new_block dev nid ofs_in_node
253 f2fs f2fs_set_page_dirty dev ino type:i dir:i index dirty:i uptodate:i
254 f2fs f2fs_submit_write_page dev ino type:i index block
255 f2fs f2fs_sync_file_enter dev ino pino mode size:i nlink blocks advise
256 f2fs f2fs_sync_file_exit dev ino need_cp datasync:i ret:i cp_reason:i
257 f2fs f2fs_sync_fs dev dirty:i wait:i
258 f2fs f2fs_truncate dev ino pino mode size:i nlink blocks advise
259 f2fs f2fs_truncate_blocks_enter dev ino size:i blocks from
260 f2fs f2fs_truncate_blocks_exit dev ino ret:i
261 f2fs f2fs_truncate_data_blocks_range dev ino nid ofs free:i
262 f2fs f2fs_truncate_inode_blocks_enter dev ino size:i blocks from
263 f2fs f2fs_truncate_inode_blocks_exit dev ino ret:i
264 f2fs f2fs_truncate_node dev ino nid blk_addr
265 f2fs f2fs_truncate_nodes_enter dev ino nid blk_addr
266 f2fs f2fs_truncate_nodes_exit dev ino ret:i
267 f2fs f2fs_truncate_partial_nodes dev ino nid depth:i err:i
268 f2fs f2fs_unlink_enter dev ino size:i blocks name:s
269 f2fs f2fs_unlink_exit dev ino ret:i
270 f2fs f2fs_vm_page_mkwrite dev ino type:i dir:i index dirty:i uptodate:i
271 f2fs f2fs_write_begin dev ino pos:i len flags
272 f2fs f2fs_write_checkpoint dev is_umount msg:s reason:i
273 f2fs f2fs_write_end dev ino pos:i len copied
274 kmem alloc_pages_iommu_end gfp_flags order
275 kmem alloc_pages_iommu_fail gfp_flags order
276 kmem alloc_pages_iommu_start gfp_flags order
277 kmem alloc_pages_sys_end gfp_flags order
278 kmem alloc_pages_sys_fail gfp_flags order
279 kmem alloc_pages_sys_start gfp_flags order
280 kmem dma_alloc_contiguous_retry tries:i
281 kmem iommu_map_range chunk_size len pa va
282 kmem iommu_sec_ptbl_map_range_end len num:i pa sec_id:i va
283 kmem iommu_sec_ptbl_map_range_start len num:i pa sec_id:i va
284 kmem ion_alloc_buffer_end client_name:s flags heap_name:s len mask
285 kmem ion_alloc_buffer_fail client_name:s error:i flags heap_name:s len mask
286 kmem ion_alloc_buffer_fallback client_name:s error:i flags heap_name:s len mask
287 kmem ion_alloc_buffer_start client_name:s flags heap_name:s len mask
288 kmem ion_cp_alloc_retry tries:i
289 kmem ion_cp_secure_buffer_end align flags heap_name:s len
290 kmem ion_cp_secure_buffer_start align flags heap_name:s len
291 kmem ion_prefetching len
292 kmem ion_secure_cma_add_to_pool_end is_prefetch len pool_total:i
293 kmem ion_secure_cma_add_to_pool_start is_prefetch len pool_total:i
294 kmem ion_secure_cma_allocate_end align flags heap_name:s len
295 kmem ion_secure_cma_allocate_start align flags heap_name:s len
296 kmem ion_secure_cma_shrink_pool_end drained_size skipped_size
297 kmem ion_secure_cma_shrink_pool_start drained_size skipped_size
298 kmem kfree call_site ptr
299 kmem kmalloc bytes_alloc bytes_req call_site gfp_flags ptr
300 kmem kmalloc_node bytes_alloc bytes_req call_site gfp_flags node:i ptr
301 kmem kmem_cache_alloc bytes_alloc bytes_req call_site gfp_flags ptr
302 kmem kmem_cache_alloc_node bytes_alloc bytes_req call_site gfp_flags node:i ptr
303 kmem kmem_cache_free call_site ptr
304 kmem migrate_pages_end mode:i
305 kmem migrate_pages_start mode:i
306 kmem migrate_retry tries:i
307 kmem mm_page_alloc gfp_flags migratetype:i order page pfn
308 kmem mm_page_alloc_extfrag alloc_migratetype:i alloc_order:i fallback_migratetype:i fallback_order:i page change_ownership:i pfn
309 kmem mm_page_alloc_zone_locked migratetype:i order page pfn
310 kmem mm_page_free order page pfn
311 kmem mm_page_free_batched cold:i page pfn
312 kmem mm_page_pcpu_drain migratetype:i order page pfn
313 kmem rss_stat member:i size:i curr mm_id
314 kmem ion_heap_shrink heap_name:s len total_allocated:i
315 kmem ion_heap_grow heap_name:s len total_allocated:i
316 fence fence_init context driver:s seqno timeline:s
317 fence fence_destroy context driver:s seqno timeline:s
318 fence fence_enable_signal context driver:s seqno timeline:s
319 fence fence_signaled context driver:s seqno timeline:s
320 clk clk_enable name:s
321 clk clk_disable name:s
322 clk clk_set_rate name:s rate
323 binder binder_transaction_alloc_buf data_size debug_id:i offsets_size extra_buffers_size
324 signal signal_deliver code:i sa_flags sig:i
325 signal signal_generate code:i comm:s group:i pid:i result:i sig:i
326 oom oom_score_adj_update comm:s oom_score_adj:i pid:i
328 mm_event mm_event_record avg_lat count max_lat type
329 raw_syscalls sys_enter id:i args:r
330 raw_syscalls sys_exit id:i ret:i
331 systrace zero flag:i name:s pid:i value:i
332 power gpu_frequency gpu_id state
333 sde tracing_mark_write pid:i trace_name:s trace_type value:i trace_begin
334 oom mark_victim pid:i
335 ion ion_stat buffer_id len:i total_allocated
336 kmem ion_buffer_create addr len
337 kmem ion_buffer_destroy addr len
338 scm scm_call_start arginfo x0 x5
339 scm scm_call_end
340 gpu_mem gpu_mem_total gpu_id pid size
341 thermal thermal_temperature id:i temp:i temp_prev:i thermal_zone:s
342 thermal cdev_update target type:s
343 cpuhp cpuhp_exit cpu idx:i ret:i state:i
344 cpuhp cpuhp_multi_enter cpu fun idx:i target:i
345 cpuhp cpuhp_enter cpu fun idx:i target:i
346 cpuhp cpuhp_latency cpu ret:i state time
347 fastrpc fastrpc_dma_stat cid:i len:i total_allocated
348 dpu tracing_mark_write pid:i trace_name:s trace_begin name:s type value:i
349 g2d tracing_mark_write pid:i name:s=4 type value:i
350 mali tracing_mark_write name:s pid:i type value:i
351 dmabuf_heap dma_heap_stat inode len:i total_allocated
352 cpuhp cpuhp_pause active_cpus cpus pause time
353 sched sched_pi_setprio comm:s newprio:i oldprio:i pid:i
354 sde sde_evtlog evtlog_tag:s pid:i tag_id
355 sde sde_perf_calc_crtc bw_ctl_ebi bw_ctl_llcc bw_ctl_mnoc core_clk_rate crtc ib_ebi ib_llcc ib_mnoc
356 sde sde_perf_crtc_update bw_ctl_ebi bw_ctl_llcc bw_ctl_mnoc core_clk_rate crtc params:i per_pipe_ib_ebi per_pipe_ib_llcc per_pipe_ib_mnoc stop_req update_bus update_clk
357 sde sde_perf_set_qos_luts fl fmt lut lut_usage pnum rt
358 sde sde_perf_update_bus ab_quota bus_id client:i ib_quota
359 synthetic rss_stat_throttled curr member:i mm_id size:i
360 net netif_receive_skb len name:s skbaddr
361 net net_dev_xmit len name:s rc:i skbaddr
362 sock inet_sock_set_state daddr dport family newstate:i oldstate:i protocol saddr skaddr sport
363 tcp tcp_retransmit_skb daddr dport saddr skaddr skbaddr sport state:i
364 cros_ec cros_ec_sensorhub_data current_time:i current_timestamp:i delta:i ec_fifo_timestamp ec_sensor_num fifo_timestamp:i
365 net napi_gro_receive_entry data_len gso_size gso_type hash ip_summed l4_hash len mac_header:i mac_header_valid name:s napi_id nr_frags protocol queue_mapping skbaddr truesize vlan_proto vlan_tagged vlan_tci
366 net napi_gro_receive_exit ret:i
367 skb kfree_skb location protocol skbaddr
368 kvm kvm_access_fault ipa
369 kvm kvm_ack_irq irqchip pin
370 kvm kvm_age_hva end start
371 kvm kvm_age_page gfn hva level referenced
372 kvm kvm_arm_clear_debug guest_debug
373 kvm kvm_arm_set_dreg32 name:s value
374 kvm kvm_arm_set_regset len:i name:s
375 kvm kvm_arm_setup_debug guest_debug vcpu
376 kvm kvm_entry vcpu_pc
377 kvm kvm_exit esr_ec ret:i vcpu_pc
378 kvm kvm_fpu load
379 kvm kvm_get_timer_map direct_ptimer:i direct_vtimer:i emul_ptimer:i vcpu_id
380 kvm kvm_guest_fault hsr hxfar ipa vcpu_pc
381 kvm kvm_handle_sys_reg hsr
382 kvm kvm_hvc_arm64 imm r0 vcpu_pc
383 kvm kvm_irq_line irq_num:i level:i type vcpu_idx:i
384 kvm kvm_mmio gpa len type val
385 kvm kvm_mmio_emulate cpsr instr vcpu_pc
386 kvm kvm_set_guest_debug guest_debug vcpu
387 kvm kvm_set_irq gsi irq_source_id:i level:i
388 kvm kvm_set_spte_hva hva
389 kvm kvm_set_way_flush cache vcpu_pc
390 kvm kvm_sys_access CRm CRn Op0 Op1 Op2 is_write name:s vcpu_pc
391 kvm kvm_test_age_hva hva
392 kvm kvm_timer_emulate should_fire timer_idx:i
393 kvm kvm_timer_hrtimer_expire timer_idx:i
394 kvm kvm_timer_restore_state ctl cval timer_idx:i
395 kvm kvm_timer_save_state ctl cval timer_idx:i
396 kvm kvm_timer_update_irq irq level:i vcpu_id
397 kvm kvm_toggle_cache now vcpu_pc was
398 kvm kvm_unmap_hva_range end start
399 kvm kvm_userspace_exit reason
400 kvm kvm_vcpu_wakeup ns valid waited
401 kvm kvm_wfx_arm64 is_wfe vcpu_pc
402 kvm trap_reg fn:s is_write reg:i write_value
403 kvm vgic_update_irq_pending irq level vcpu_id
404 power wakeup_source_activate name:s state
405 power wakeup_source_deactivate name:s state
406 ufs ufshcd_command dev_name:s doorbell intr lba opcode str:s tag transfer_len:i group_id str_t
407 ufs ufshcd_clk_gating dev_name:s state:i
408 printk console msg:s
409 drm drm_vblank_event crtc:i high_prec seq time:i
410 drm drm_vblank_event_delivered crtc:i file seq
411 gpu_scheduler drm_sched_job entity fence hw_job_count:i id job_count name:s
412 gpu_scheduler drm_run_job entity fence hw_job_count:i id job_count name:s
413 gpu_scheduler drm_sched_process_job fence
414 dma_fence dma_fence_init context driver:s seqno timeline:s
415 dma_fence dma_fence_emit context driver:s seqno timeline:s
416 dma_fence dma_fence_signaled context driver:s seqno timeline:s
417 dma_fence dma_fence_wait_start context driver:s seqno timeline:s
418 dma_fence dma_fence_wait_end context driver:s seqno timeline:s
419 f2fs f2fs_iostat app_bio app_brio app_dio app_drio app_mio app_mrio app_rio app_wio dev fs_cdrio fs_cp_dio fs_cp_mio fs_cp_nio fs_dio fs_discard fs_drio fs_gc_dio fs_gc_nio fs_gdrio fs_mio fs_mrio fs_nio fs_nrio
420 f2fs f2fs_iostat_latency d_rd_avg d_rd_cnt d_rd_peak d_wr_as_avg d_wr_as_cnt d_wr_as_peak d_wr_s_avg d_wr_s_cnt d_wr_s_peak dev m_rd_avg m_rd_cnt m_rd_peak m_wr_as_avg m_wr_as_cnt m_wr_as_peak m_wr_s_avg m_wr_s_cnt m_wr_s_peak n_rd_avg n_rd_cnt n_rd_peak n_wr_as_avg n_wr_as_cnt n_wr_as_peak n_wr_s_avg n_wr_s_cnt n_wr_s_peak
421 sched sched_cpu_util_cfs active:i capacity capacity_orig cpu cpu_importance cpu_util exit_lat group_capacity grp_overutilized idle_cpu nr_running spare_cap:i task_fits wake_group_util wake_util
422 v4l2 v4l2_qbuf bytesused field flags index minor:i sequence timecode_flags timecode_frames timecode_hours timecode_minutes timecode_seconds timecode_type timecode_userbits0 timecode_userbits1 timecode_userbits2 timecode_userbits3 timestamp:i type
423 v4l2 v4l2_dqbuf bytesused field flags index minor:i sequence timecode_flags timecode_frames timecode_hours timecode_minutes timecode_seconds timecode_type timecode_userbits0 timecode_userbits1 timecode_userbits2 timecode_userbits3 timestamp:i type
424 v4l2 vb2_v4l2_buf_queue field flags minor:i sequence timecode_flags timecode_frames timecode_hours timecode_minutes timecode_seconds timecode_type timecode_userbits0 timecode_userbits1 timecode_userbits2 timecode_userbits3 timestamp:i
425 v4l2 vb2_v4l2_buf_done field flags minor:i sequence timecode_flags timecode_frames timecode_hours timecode_minutes timecode_seconds timecode_type timecode_userbits0 timecode_userbits1 timecode_userbits2 timecode_userbits3 timestamp:i
426 v4l2 vb2_v4l2_qbuf field flags minor:i sequence timecode_flags timecode_frames timecode_hours timecode_minutes timecode_seconds timecode_type timecode_userbits0 timecode_userbits1 timecode_userbits2 timecode_userbits3 timestamp:i
427 v4l2 vb2_v4l2_dqbuf field flags minor:i sequence timecode_flags timecode_frames timecode_hours timecode_minutes timecode_seconds timecode_type timecode_userbits0 timecode_userbits1 timecode_userbits2 timecode_userbits3 timestamp:i
428 panel dsi_cmd_fifo_status header payload
429 panel dsi_rx cmd rx_buf
430 panel dsi_tx last tx_buf type
431 android_fs android_fs_dataread_end bytes:i ino offset:i
432 android_fs android_fs_dataread_start bytes:i cmdline:s i_size:i ino offset:i pathbuf:s pid:i
433 android_fs android_fs_datawrite_end bytes:i ino offset:i
434 android_fs android_fs_datawrite_start bytes:i cmdline:s i_size:i ino offset:i pathbuf:s pid:i
435 android_fs android_fs_fsync_end bytes:i ino offset:i
436 android_fs android_fs_fsync_start cmdline:s i_size:i ino pathbuf:s pid:i
437 ftrace funcgraph_entry depth:i func
438 ftrace funcgraph_exit calltime depth:i func overrun rettime
439 virtio_video virtio_video_cmd stream_id type
440 virtio_video virtio_video_cmd_done stream_id type
441 virtio_video virtio_video_resource_queue data_size0 data_size1 data_size2 data_size3 queue_type resource_id:i stream_id:i timestamp
442 virtio_video virtio_video_resource_queue_done data_size0 data_size1 data_size2 data_size3 queue_type resource_id:i stream_id:i timestamp
443 vmscan mm_shrink_slab_start cache_items delta gfp_flags lru_pgs nr_objects_to_shrink:i pgs_scanned shr shrink total_scan nid:i priority:i
444 vmscan mm_shrink_slab_end new_scan:i retval:i shr shrink total_scan:i unused_scan:i nid:i
445 trusty trusty_smc r0 r1 r2 r3
446 trusty trusty_smc_done ret
447 trusty trusty_std_call32 r0 r1 r2 r3
448 trusty trusty_std_call32_done ret:i
449 trusty trusty_share_memory len lend nents
450 trusty trusty_share_memory_done handle len lend nents ret:i
451 trusty trusty_reclaim_memory id
452 trusty trusty_reclaim_memory_done id ret:i
453 trusty trusty_irq irq:i
454 trusty trusty_ipc_handle_event chan event_id srv_name:s
455 trusty trusty_ipc_connect chan port:s state:i
456 trusty trusty_ipc_connect_end chan err:i state:i
457 trusty trusty_ipc_write buf_id chan kind_shm:i len_or_err:i shm_cnt srv_name:s
458 trusty trusty_ipc_poll chan poll_mask srv_name:s
460 trusty trusty_ipc_read chan srv_name:s
461 trusty trusty_ipc_read_end buf_id chan len_or_err:i shm_cnt srv_name:s
462 trusty trusty_ipc_rx buf_id chan srv_name:s
464 trusty trusty_enqueue_nop arg1 arg2 arg3
465 cma cma_alloc_start align count name:s
466 cma cma_alloc_info align count err_iso err_mig err_test name:s nr_mapped nr_migrated nr_reclaimed pfn
467 lwis tracing_mark_write lwis_name:s type pid:i func_name:s value:i
468 virtio_gpu virtio_gpu_cmd_queue ctx_id dev:i fence_id flags name:s num_free seqno type vq
469 virtio_gpu virtio_gpu_cmd_response ctx_id dev:i fence_id flags name:s num_free seqno type vq
470 mali mali_KCPU_CQS_SET id info_val1 info_val2 kctx_id kctx_tgid:i
471 mali mali_KCPU_CQS_WAIT_START id info_val1 info_val2 kctx_id kctx_tgid:i
472 mali mali_KCPU_CQS_WAIT_END id info_val1 info_val2 kctx_id kctx_tgid:i
473 mali mali_KCPU_FENCE_SIGNAL info_val1 info_val2 kctx_tgid:i kctx_id id
474 mali mali_KCPU_FENCE_WAIT_START info_val1 info_val2 kctx_tgid:i kctx_id id
475 mali mali_KCPU_FENCE_WAIT_END info_val1 info_val2 kctx_tgid:i kctx_id id
476 hyp hyp_enter
477 hyp hyp_exit
478 hyp host_hcall id invalid
479 hyp host_smc id forwarded
480 hyp host_mem_abort esr addr
481 synthetic suspend_resume_minimal start
482 mali mali_CSF_INTERRUPT_START kctx_tgid:i kctx_id info_val
483 mali mali_CSF_INTERRUPT_END kctx_tgid:i kctx_id info_val
484 samsung tracing_mark_write pid:i trace_name:s trace_begin trace_type value:i
485 binder binder_command cmd
486 binder binder_return cmd
487 perf_trace_counters sched_switch_with_ctrs old_pid:i new_pid:i cctr ctr0 ctr1 ctr2 ctr3 lctr0 lctr1 ctr4 ctr5 prev_comm:s prev_pid:i cyc inst stallbm l3dm
488 power gpu_work_period gpu_id uid start_time_ns end_time_ns total_active_duration_ns
489 rpm rpm_status name:s status:i
490 panel panel_write_generic pid:i trace_name:s trace_begin name:s type value:i
491 sched sched_migrate_task comm:s pid:i prio:i orig_cpu:i dest_cpu:i running:i load
492 dpu dsi_cmd_fifo_status header payload
493 dpu dsi_rx cmd rx_buf
494 dpu dsi_tx type tx_buf last delay_ms
495 f2fs f2fs_background_gc dev wait_ms prefree free
496 f2fs f2fs_gc_begin dev sync background dirty_nodes:i dirty_dents:i dirty_imeta:i free_sec free_seg reserved_seg:i prefree_seg gc_type:i no_bg_gc nr_free_secs
497 f2fs f2fs_gc_end dev ret:i seg_freed:i sec_freed:i dirty_nodes:i dirty_dents:i dirty_imeta:i free_sec free_seg reserved_seg:i prefree_seg
498 fastrpc fastrpc_dma_free cid:i phys size
499 fastrpc fastrpc_dma_alloc cid:i phys size attr mflags:i
500 fastrpc fastrpc_dma_unmap cid:i phys size
501 fastrpc fastrpc_dma_map cid:i fd:i phys size len attr mflags:i
502 google_icc_trace google_icc_event event:s timestamp
503 google_irm_trace google_irm_event event:s timestamp
504 power device_pm_callback_start device:s driver:s parent:s pm_ops:s event:i
505 power device_pm_callback_end device:s driver:s error:i
506 thermal_exynos thermal_exynos_acpm_bulk tz_id current_temp ctrl_temp cdev_state pid_et_p:i pid_power_range:i pid_p:i pid_i:i k_p:i k_i:i timestamp
507 thermal_exynos thermal_exynos_acpm_high_overhead tz_id:i current_temp ctrl_temp cdev_state pid_et_p:i k_p:i k_i:i
508 dcvsh dcvsh_freq cpu freq
509 kgsl gpu_frequency gpu_freq gpu_id
510 mali mali_PM_MCU_HCTL_CORES_DOWN_SCALE_NOTIFY_PEND kctx_tgid:i kctx_id info_val
511 mali mali_PM_MCU_HCTL_CORES_NOTIFY_PEND kctx_tgid:i kctx_id info_val
512 mali mali_PM_MCU_HCTL_CORE_INACTIVE_PEND kctx_tgid:i kctx_id info_val
513 mali mali_PM_MCU_HCTL_MCU_ON_RECHECK kctx_tgid:i kctx_id info_val
514 mali mali_PM_MCU_HCTL_SHADERS_CORE_OFF_PEND kctx_tgid:i kctx_id info_val
515 mali mali_PM_MCU_HCTL_SHADERS_PEND_OFF kctx_tgid:i kctx_id info_val
516 mali mali_PM_MCU_HCTL_SHADERS_PEND_ON kctx_tgid:i kctx_id info_val
517 mali mali_PM_MCU_HCTL_SHADERS_READY_OFF kctx_tgid:i kctx_id info_val
518 mali mali_PM_MCU_IN_SLEEP kctx_tgid:i kctx_id info_val
519 mali mali_PM_MCU_OFF kctx_tgid:i kctx_id info_val
520 mali mali_PM_MCU_ON kctx_tgid:i kctx_id info_val
521 mali mali_PM_MCU_ON_CORE_ATTR_UPDATE_PEND kctx_tgid:i kctx_id info_val
522 mali mali_PM_MCU_ON_GLB_REINIT_PEND kctx_tgid:i kctx_id info_val
523 mali mali_PM_MCU_ON_HALT kctx_tgid:i kctx_id info_val
524 mali mali_PM_MCU_ON_HWCNT_DISABLE kctx_tgid:i kctx_id info_val
525 mali mali_PM_MCU_ON_HWCNT_ENABLE kctx_tgid:i kctx_id info_val
526 mali mali_PM_MCU_ON_PEND_HALT kctx_tgid:i kctx_id info_val
527 mali mali_PM_MCU_ON_PEND_SLEEP kctx_tgid:i kctx_id info_val
528 mali mali_PM_MCU_ON_SLEEP_INITIATE kctx_tgid:i kctx_id info_val
529 mali mali_PM_MCU_PEND_OFF kctx_tgid:i kctx_id info_val
530 mali mali_PM_MCU_PEND_ON_RELOAD kctx_tgid:i kctx_id info_val
531 mali mali_PM_MCU_POWER_DOWN kctx_tgid:i kctx_id info_val
532 mali mali_PM_MCU_RESET_WAIT kctx_tgid:i kctx_id info_val
533 bcl_exynos bcl_irq_trigger id:i throttle:i cpu0_limit:i cpu1_limit:i cpu2_limit:i tpu_limit:i gpu_limit:i voltage:i capacity:i
534 kgsl adreno_cmdbatch_queued id timestamp queued flags prio
535 kgsl adreno_cmdbatch_submitted id timestamp inflight:i flags ticks secs usecs prio:i rb_id:i rptr wptr q_inflight:i dispatch_queue:i
536 kgsl adreno_cmdbatch_sync id timestamp ticks prio:i
537 kgsl adreno_cmdbatch_retired id timestamp inflight:i recovery flags start retire prio:i rb_id:i rptr wptr q_inflight:i fault_recovery dispatch_queue submitted_to_rb retired_on_gmu active
538 pixel_mm pixel_mm_kswapd_wake whatever:i
539 pixel_mm pixel_mm_kswapd_done delta_nr_scanned delta_nr_reclaimed delta_nr_allocated duration_ns
540 sched sched_wakeup_task_attr pid:i cpu_affinity task_util uclamp_min vruntime sched_qos_user_defined_flag rampup_multiplier effect_rampup_multiplier tag_nice:i
541 devfreq devfreq_frequency dev_name:s freq prev_freq busy_time total_time
542 generic kprobe_event name:s type
543 cpm_trace param_set_value_cpm body:s value timestamp:i
544 fs do_sys_open filename:s flags:i mode:i
545 fs open_exec filename:s
546 block block_io_start dev sector nr_sector bytes ioprio rwbs:s comm:s cmd:s
547 block block_io_done dev sector nr_sector bytes ioprio rwbs:s comm:s cmd:s
548 mali gpu_power_state
549 dpu disp_dpu_underrun id:i frames_pending:i vsync_count:i
550 dpu disp_vblank_irq_enable id:i output_id:i enable:i
551 timer hrtimer_start hrtimer function expires:i softexpires:i mode
552 timer hrtimer_cancel hrtimer
553 timer hrtimer_expire_entry hrtimer now:i function
554 timer hrtimer_expire_exit hrtimer
555 timer timer_start timer function expires now deferrable flags bucket_expiry
556 timer timer_cancel timer
557 timer timer_expire_entry timer now function baseclk
558 timer timer_expire_exit timer
559 irq_vectors local_timer_entry vector:i
560 irq_vectors local_timer_exit vector:i
561 dwc3 dwc3_alloc_request name:s req actual length status:i zero:i short_not_ok:i no_interrupt:i
562 dwc3 dwc3_complete_trb name:s trb allocated queued bpl bph size ctrl type enqueue dequeue
563 dwc3 dwc3_ctrl_req bRequestType bRequest wValue wIndex wLength str:s
564 dwc3 dwc3_ep_dequeue name:s req actual length status:i zero:i short_not_ok:i no_interrupt:i
565 dwc3 dwc3_ep_queue name:s req actual length status:i zero:i short_not_ok:i no_interrupt:i
566 dwc3 dwc3_event event ep0state str:s
567 dwc3 dwc3_free_request name:s req actual length status:i zero:i short_not_ok:i no_interrupt:i
568 dwc3 dwc3_gadget_ep_cmd name:s cmd param0 param1 param2 cmd_status:i
569 dwc3 dwc3_gadget_ep_disable name:s maxpacket maxpacket_limit max_streams maxburst flags direction trb_enqueue trb_dequeue
570 dwc3 dwc3_gadget_ep_enable name:s maxpacket maxpacket_limit max_streams maxburst flags direction trb_enqueue trb_dequeue
571 dwc3 dwc3_gadget_generic_cmd cmd param status:i
572 dwc3 dwc3_gadget_giveback name:s req actual length status:i zero:i short_not_ok:i no_interrupt:i
573 dwc3 dwc3_prepare_trb name:s trb allocated queued bpl bph size ctrl type enqueue dequeue
574 dwc3 dwc3_readl base offset value msg:s
575 dwc3 dwc3_writel base offset value msg:s
576 cma cma_alloc_finish name:s pfn page count align errorno:i
577 kmem mm_alloc_contig_migrate_range_info start end nr_migrated nr_reclaimed nr_mapped migratetype:i
578 hyp host_ffa_call func_id res_a1 res_a2 res_a3 res_a4 handled:i err:i
579 kmem dmabuf_rss_stat rss rss_delta:i i_ino
580 hyp iommu_idmap from to prot:i
581 hyp psci_mem_protect count was
582 hypervisor host_hcall id invalid
583 hypervisor host_smc id forwarded
584 hypervisor hyp_exit
585 hypervisor iommu_idmap from to prot:i
586 hypervisor psci_mem_protect count was
587 hypervisor host_mem_abort esr addr
588 hypervisor hyp_enter
589 hypervisor iommu_idmap_complete map
590 hypervisor vcpu_illegal_trap esr
591 gpu_scheduler drm_sched_job_add_dep fence_context fence_seqno ctx seqno
592 gpu_scheduler drm_sched_job_done fence_context fence_seqno
593 gpu_scheduler drm_sched_job_queue name:s job_count hw_job_count:i dev:s fence_context fence_seqno client_id
594 gpu_scheduler drm_sched_job_run name:s job_count hw_job_count:i dev:s fence_context fence_seqno client_id
595 gpu_scheduler drm_sched_job_unschedulable fence_context fence_seqno ctx seqno
596 fwtp_ftrace fwtp_perfetto_counter timestamp track_id category:s name:s value
597 scsi scsi_dispatch_cmd_error host_no channel id lun rtn:i opcode cmd_len data_sglen prot_sglen prot_op driver_tag:i=12 scheduler_tag:i cmnd:b
598 scsi scsi_dispatch_cmd_timeout host_no channel id lun result:i opcode cmd_len data_sglen prot_sglen prot_op driver_tag:i=12 scheduler_tag:i sense_key asc ascq cmnd:b
599 scsi scsi_eh_wakeup host_no
600 fwtp_ftrace fwtp_perfetto_slice timestamp track_id category:s name:s begin
601 power gpu_power_state old_state:i new_state:i
602 panel gram_collision panel_index:i collision_cnt
603 f2fs f2fs_lock_elapsed_time dev comm:s pid:i prio:i ioprio_class:i ioprio_data:i lock_name is_write total_time running_time runnable_time io_sleep_time other_time
604 sched sched_group_tracker comm:s pid:i group:s group_num:i
605 dpu disp_frame_done_timeout display_id:i output_id frames_pending:i te_count:i during_disable
606 dpu disp_frame_start_timeout display_id:i output_id frames_pending:i te_count:i
607 vmscan mm_vmscan_memcg_reclaim_begin order:i may_writepage:i gfp_flags
608 vmscan mm_vmscan_memcg_reclaim_end nr_reclaimed
609 dpu disp_frame_done_missing display_id:i output_id frames_pending:i te_count:i
610 dpu disp_frame_start_missing display_id:i output_id frames_pending:i te_count:i
611 panel panel_settings_full panel_index:i hbm irc h_pwm fi_auto fi_manual early_exit min_rr max_rr te_freq
612 panel panel_settings_lite panel_index:i vrr min_rr max_rr te_freq
613 dpu disp_dpu_line_underrun id:i frames_pending:i vsync_count:i
614 power psci_domain_idle_exit cpu_id state s2idle
615 power psci_domain_idle_enter cpu_id state s2idle
616 pixel_metrics long_irq irq:i latency count
617 pixel_metrics long_softirq vec_nr:i latency count
`;

export const PACKET_FIELDS: string = `
1=ftrace_events 2=process_tree 3=trusted_uid 4=inode_file_map 5=chrome_events 6=clock_snapshot 7=sys_stats 8=timestamp
9=process_stats 10=trusted_packet_sequence_id 11=track_event 12=interned_data 13=sequence_flags 33=trace_config
34=ftrace_stats 35=trace_stats 36=synchronization_marker 37=profile_packet 38=battery 39=android_log 40=power_rails
41=incremental_state_cleared 42=previous_packet_dropped 43=process_descriptor 44=thread_descriptor 45=system_info
46=trigger 47=packages_list 48=chrome_benchmark_metadata 49=perfetto_metatrace 50=compressed_packets
51=chrome_metadata 52=gpu_counter_event 53=gpu_render_stage_event 54=streaming_profile_packet
55=profiled_frame_symbols 56=heap_graph 57=graphics_frame_event 58=timestamp_clock_id 59=trace_packet_defaults
60=track_descriptor 61=module_symbols 62=vulkan_memory_event 63=gpu_log 64=deobfuscation_mapping 65=vulkan_api_event
66=perf_sample 67=cpu_info 68=smaps_packet 69=service_event 70=initial_display_state 71=gpu_mem_total_event
72=extension_descriptor 73=memory_tracker_snapshot 74=streaming_allocation 75=streaming_free 76=frame_timeline_event
77=android_energy_estimation_breakdown 78=ui_state 79=trusted_pid 80=android_camera_frame_event
81=android_camera_session_stats 82=translation_table 83=android_game_intervention_list 84=statsd_atom
86=android_system_property 87=first_packet_on_sequence 88=network_packet 89=trace_uuid
90=track_event_range_of_interest 91=entity_state_residency 92=network_packet_bundle 93=surfaceflinger_layers_snapshot
94=surfaceflinger_transactions 95=etw_events 96=shell_transition 97=shell_handler_mappings 98=machine_id 99=v8_js_code
100=v8_internal_code 101=v8_wasm_code 102=v8_reg_exp_code 103=v8_code_move 104=protolog_message
105=protolog_viewer_config 107=remote_clock_sync 109=chrome_trigger 110=pixel_modem_events
111=pixel_modem_token_database 112=winscope_extensions 113=clone_snapshot_trigger 114=bluetooth_trace_event
115=kernel_wakelock_data 116=app_wakelock_bundle 117=generic_kernel_task_state_event 118=generic_kernel_cpu_freq_event
119=cpu_per_uid_data 120=generic_kernel_task_rename_event 121=evdev_event 122=generic_kernel_process_tree
123=user_list 124=trace_provenance 125=protovms 126=trace_attributes 127=android_aflags 128=gpu_info
129=generic_gpu_frequency_event 130=interrupt_info 131=art_process_metadata 132=journald_event
133=zstd_compressed_packets 134=concurrent_session_event 135=stack_sample 138=recovered_trace_info
139=experimental_tracing_v2_producer_stats 140=memcg_stats 900=for_testing
`;

export const MEMINFO_COUNTERS: string = `
1=mem_total 2=mem_free 3=mem_available 4=buffers 5=cached 6=swap_cached 7=active 8=inactive 9=active_anon
10=inactive_anon 11=active_file 12=inactive_file 13=unevictable 14=mlocked 15=swap_total 16=swap_free 17=dirty
18=writeback 19=anon_pages 20=mapped 21=shmem 22=slab 23=slab_reclaimable 24=slab_unreclaimable 25=kernel_stack
26=page_tables 27=commit_limit 28=commited_as 29=vmalloc_total 30=vmalloc_used 31=vmalloc_chunk 32=cma_total
33=cma_free 34=gpu 35=zram 36=misc 37=ion_heap 38=ion_heap_pool
`;

export const VMSTAT_COUNTERS: string = `
1=nr_free_pages 2=nr_alloc_batch 3=nr_inactive_anon 4=nr_active_anon 5=nr_inactive_file 6=nr_active_file
7=nr_unevictable 8=nr_mlock 9=nr_anon_pages 10=nr_mapped 11=nr_file_pages 12=nr_dirty 13=nr_writeback
14=nr_slab_reclaimable 15=nr_slab_unreclaimable 16=nr_page_table_pages 17=nr_kernel_stack 18=nr_overhead
19=nr_unstable 20=nr_bounce 21=nr_vmscan_write 22=nr_vmscan_immediate_reclaim 23=nr_writeback_temp 24=nr_isolated_anon
25=nr_isolated_file 26=nr_shmem 27=nr_dirtied 28=nr_written 29=nr_pages_scanned 30=workingset_refault
31=workingset_activate 32=workingset_nodereclaim 33=nr_anon_transparent_hugepages 34=nr_free_cma 35=nr_swapcache
36=nr_dirty_threshold 37=nr_dirty_background_threshold 38=pgpgin 39=pgpgout 40=pgpgoutclean 41=pswpin 42=pswpout
43=pgalloc_dma 44=pgalloc_normal 45=pgalloc_movable 46=pgfree 47=pgactivate 48=pgdeactivate 49=pgfault 50=pgmajfault
51=pgrefill_dma 52=pgrefill_normal 53=pgrefill_movable 54=pgsteal_kswapd_dma 55=pgsteal_kswapd_normal
56=pgsteal_kswapd_movable 57=pgsteal_direct_dma 58=pgsteal_direct_normal 59=pgsteal_direct_movable
60=pgscan_kswapd_dma 61=pgscan_kswapd_normal 62=pgscan_kswapd_movable 63=pgscan_direct_dma 64=pgscan_direct_normal
65=pgscan_direct_movable 66=pgscan_direct_throttle 67=pginodesteal 68=slabs_scanned 69=kswapd_inodesteal
70=kswapd_low_wmark_hit_quickly 71=kswapd_high_wmark_hit_quickly 72=pageoutrun 73=allocstall 74=pgrotated
75=drop_pagecache 76=drop_slab 77=pgmigrate_success 78=pgmigrate_fail 79=compact_migrate_scanned
80=compact_free_scanned 81=compact_isolated 82=compact_stall 83=compact_fail 84=compact_success 85=compact_daemon_wake
86=unevictable_pgs_culled 87=unevictable_pgs_scanned 88=unevictable_pgs_rescued 89=unevictable_pgs_mlocked
90=unevictable_pgs_munlocked 91=unevictable_pgs_cleared 92=unevictable_pgs_stranded 93=nr_zspages 94=nr_ion_heap
95=nr_gpu_heap 96=allocstall_dma 97=allocstall_movable 98=allocstall_normal 99=compact_daemon_free_scanned
100=compact_daemon_migrate_scanned 101=nr_fastrpc 102=nr_indirectly_reclaimable 103=nr_ion_heap_pool
104=nr_kernel_misc_reclaimable 105=nr_shadow_call_stack_bytes 106=nr_shmem_hugepages 107=nr_shmem_pmdmapped
108=nr_unreclaimable_pages 109=nr_zone_active_anon 110=nr_zone_active_file 111=nr_zone_inactive_anon
112=nr_zone_inactive_file 113=nr_zone_unevictable 114=nr_zone_write_pending 115=oom_kill 116=pglazyfree
117=pglazyfreed 118=pgrefill 119=pgscan_direct 120=pgscan_kswapd 121=pgskip_dma 122=pgskip_movable 123=pgskip_normal
124=pgsteal_direct 125=pgsteal_kswapd 126=swap_ra 127=swap_ra_hit 128=workingset_restore 129=allocstall_device
130=allocstall_dma32 131=balloon_deflate 132=balloon_inflate 133=balloon_migrate 134=cma_alloc_fail
135=cma_alloc_success 136=nr_file_hugepages 137=nr_file_pmdmapped 138=nr_foll_pin_acquired 139=nr_foll_pin_released
140=nr_sec_page_table_pages 141=nr_shadow_call_stack 142=nr_swapcached 143=nr_throttled_written 144=pgalloc_device
145=pgalloc_dma32 146=pgdemote_direct 147=pgdemote_kswapd 148=pgreuse 149=pgscan_anon 150=pgscan_file
151=pgskip_device 152=pgskip_dma32 153=pgsteal_anon 154=pgsteal_file 155=thp_collapse_alloc
156=thp_collapse_alloc_failed 157=thp_deferred_split_page 158=thp_fault_alloc 159=thp_fault_fallback
160=thp_fault_fallback_charge 161=thp_file_alloc 162=thp_file_fallback 163=thp_file_fallback_charge
164=thp_file_mapped 165=thp_migration_fail 166=thp_migration_split 167=thp_migration_success
168=thp_scan_exceed_none_pte 169=thp_scan_exceed_share_pte 170=thp_scan_exceed_swap_pte 171=thp_split_page
172=thp_split_page_failed 173=thp_split_pmd 174=thp_swpout 175=thp_swpout_fallback 176=thp_zero_page_alloc
177=thp_zero_page_alloc_failed 178=vma_lock_abort 179=vma_lock_miss 180=vma_lock_retry 181=vma_lock_success
182=workingset_activate_anon 183=workingset_activate_file 184=workingset_nodes 185=workingset_refault_anon
186=workingset_refault_file 187=workingset_restore_anon 188=workingset_restore_file
`;
