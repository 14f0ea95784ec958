// KVM: under each virtual CPU's thread, its time in the guest, and each exit until the next entry, by reason.
import type { ParserField, Plugin, Process, Project, TraceEvent } from 'wakeline/plugin';

const INTEL = 1;
const ARM_TRAP = 2;
const UNSEEN = { unseen: true };

/** Names in the order of their numbers, which `N=` sets where there is a gap. `~` is a space. */
function numbered(names: string): Map<number, string> {
  let next = 0;
  const entries = names
    .trim()
    .split(/\s+/)
    .map((word): [number, string] => {
      const [name, number] = word.split('=').reverse();
      if (number !== undefined) next = Number(number);
      return [next++, name.replace('~', ' ')];
    });
  return new Map(entries);
}

const REASONS = {
  intel: `
  EXCEPTION_NMI EXTERNAL_INTERRUPT TRIPLE_FAULT INIT_SIGNAL SIPI_SIGNAL 7=INTERRUPT_WINDOW NMI_WINDOW TASK_SWITCH
  CPUID 12=HLT INVD INVLPG RDPMC RDTSC 18=VMCALL VMCLEAR VMLAUNCH VMPTRLD VMPTRST VMREAD VMRESUME VMWRITE VMOFF VMON
  CR_ACCESS DR_ACCESS IO_INSTRUCTION MSR_READ MSR_WRITE INVALID_STATE MSR_LOAD_FAIL 36=MWAIT_INSTRUCTION
  MONITOR_TRAP_FLAG 39=MONITOR_INSTRUCTION PAUSE_INSTRUCTION MCE_DURING_VMENTRY 43=TPR_BELOW_THRESHOLD APIC_ACCESS
  EOI_INDUCED GDTR_IDTR LDTR_TR EPT_VIOLATION EPT_MISCONFIG INVEPT RDTSCP PREEMPTION_TIMER INVVPID WBINVD XSETBV
  APIC_WRITE RDRAND INVPCID VMFUNC ENCLS RDSEED PML_FULL XSAVES XRSTORS 67=UMWAIT TPAUSE 74=BUS_LOCK NOTIFY`,
  amd: `
  read_cr0 2=read_cr2 read_cr3 read_cr4 8=read_cr8 16=write_cr0 18=write_cr2 write_cr3 write_cr4 24=write_cr8
  32=read_dr0 read_dr1 read_dr2 read_dr3 read_dr4 read_dr5 read_dr6 read_dr7 48=write_dr0 write_dr1 write_dr2
  write_dr3 write_dr4 write_dr5 write_dr6 write_dr7 64=DE~excp DB~excp 67=BP~excp OF~excp BR~excp UD~excp NM~excp
  DF~excp 74=TS~excp NP~excp SS~excp GP~excp PF~excp 80=MF~excp AC~excp MC~excp XF~excp 96=interrupt nmi smi init
  vintr cr0_sel_write read_idtr read_gdtr read_ldtr read_rt write_idtr write_gdtr write_ldtr write_rt rdtsc rdpmc
  pushf popf cpuid rsm iret swint invd pause hlt invlpg invlpga io msr task_switch ferr_freeze shutdown vmrun
  hypercall vmload vmsave stgi clgi skinit rdtscp icebp wbinvd monitor mwait 141=xsetbv 143=write_efer_trap
  write_cr0_trap 148=write_cr4_trap 152=write_cr8_trap 162=invpcid 1024=npf avic_incomplete_ipi
  avic_unaccelerated_access vmgexit`,
  armException: 'IRQ SERROR TRAP',
  armTrap: `
  UNKNOWN WFx 3=CP15_32 CP15_64 CP14_MR CP14_LS FP_ASIMD CP10_ID PAC 12=CP14_64 21=SVC64 HVC64 SMC64 SYS64 SVE ERET
  31=IMP_DEF IABT_LOW IABT_CUR PC_ALIGN 36=DABT_LOW DABT_CUR SP_ALIGN 40=FP_EXC32 44=FP_EXC64 47=SERROR BREAKPT_LOW
  BREAKPT_CUR SOFTSTP_LOW SOFTSTP_CUR WATCHPT_LOW WATCHPT_CUR 56=BKPT32 58=VECTOR32 60=BRK64`,
};
const tables: { [kind in keyof typeof REASONS]?: Map<number, string> } = {};
const table = (kind: keyof typeof REASONS): Map<number, string> => (tables[kind] ??= numbered(REASONS[kind]));

/** Gives a field the number that it has in a binary trace, where its printed name is known. */
function numberIn(...kinds: (keyof typeof REASONS)[]): (printed: string) => number | string {
  let numbers: Map<string, number> | undefined;
  return (printed) => {
    numbers ??= new Map(kinds.flatMap((kind) => [...table(kind)].map(([number, name]) => [name, number] as const)));
    return numbers.get(printed) ?? printed;
  };
}

function reasonOf(event: TraceEvent): string {
  const { isa, ret, esr_ec } = event;
  if (isa !== undefined) {
    // Intel has flags above the reason.
    const number = isa === INTEL ? event.exit_reason & 0xffff : event.exit_reason;
    return table(isa === INTEL ? 'intel' : 'amd').get(number) ?? `exit ${number}`;
  }
  if (ret === ARM_TRAP) return table('armTrap').get(esr_ec) ?? `trap ${esr_ec}`;
  if (ret !== undefined) return table('armException').get(ret) ?? `exit ${ret}`;
  // Text does not say whose numbers it has, but it names the reason.
  return /reason (.+?) +rip /.exec(event.buf ?? '')?.[1] ?? 'exit';
}

const rowOf = (proj: Project, event: TraceEvent, name: 'guest' | 'exits'): Process =>
  proj.generic_find_child(proj.generic_find_task(Math.max(event.common_pid, 0)), name);

const EXIT_REASON: ParserField = ['exit_reason', numberIn('intel', 'amd')];
const RET: ParserField = ['ret', numberIn('armException')];

let sawEntry = false;
/** The rows with an exit before any entry. A second one shows that entries are not recorded, so exits have no length. */
const exited = new Set<Process>();

export default {
  additional_ftrace_parsers: [
    ['kvm_entry', 'vcpu %u, rip 0x%lx', 'vcpu_id', 'rip'],
    ['kvm_entry', 'vcpu %u rip 0x%lx', 'vcpu_id', 'rip'],
    ['kvm_entry', 'vcpu %u', 'vcpu_id'],
    [
      'kvm_exit',
      'vcpu %u reason %s rip 0x%lx info1 0x%llx info2 0x%llx intr_info 0x%x error_code 0x%x',
      ...['vcpu_id', EXIT_REASON, 'guest_rip', 'info1', 'info2', 'intr_info', 'error_code'],
    ],
    ['kvm_exit', 'reason %s rip 0x%lx info %llx %llx', EXIT_REASON, 'guest_rip', 'info1', 'info2'],
    ['kvm_exit', '%s: HSR_EC: 0x%x (%s), PC: 0x%lx', RET, 'esr_ec', 'class', 'vcpu_pc'],
  ],

  do_event_kvm_entry(proj, event) {
    const guest = rowOf(proj, event, 'guest');
    sawEntry = true;
    proj.generic_process_stop(rowOf(proj, event, 'exits'), event);
    proj.generic_process_stop(guest, event, UNSEEN);
    proj.generic_process_start(guest, event, { label: 'guest' });
  },

  do_event_kvm_exit(proj, event) {
    const look = { label: reasonOf(event) };
    if (sawEntry) proj.generic_process_stop(rowOf(proj, event, 'guest'), event);
    const row = rowOf(proj, event, 'exits');
    proj.generic_process_stop(row, event, UNSEEN);
    if (!sawEntry && exited.has(row)) return proj.generic_process_single_event(row, event, look);
    if (!sawEntry) exited.add(row);
    proj.generic_process_start(row, event, look);
  },
} satisfies Plugin;
