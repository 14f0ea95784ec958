# The part of check-record.mjs that runs as root in the guest, with $wakeline set. The files it leaves are judged there.
set -eu
tracing=/sys/kernel/tracing
state() { (cd $tracing && ls instances && cat set_event synthetic_events current_tracer tracing_on trace_clock trace_options buffer_size_kb); }
# In the background, until it says that it is recording.
begin() {
  log=$1.log && shift
  $wakeline record "$@" 2>"$log" &
  until grep -qs '^Recording' "$log"; do kill -0 $! && sleep 0.1; done
}

# Somebody else is tracing.
mkdir $tracing/instances/other
echo sched:sched_process_exec >$tracing/set_event
state >before.txt

date +%s >date.txt
$wakeline record -o command.dat -- \
  sh -c "dd if=/dev/vda of=/dev/null count=9 iflag=direct; echo hello >$tracing/trace_marker; sleep 0.2" 2>command.log

begin killed -o killed.dat --until-latency 100s
kill -KILL $! && wait
cat $tracing/instances/wakeline-*[0-9]/tracing_on >killed.txt

SUDO_UID=1000 SUDO_GID=1001 begin interrupted -o interrupted.dat -e sched_switch -f 'next_pid == 0' --function 'vfs_r*'
cat /proc/version >/dev/null
kill -INT $! && wait $!
stat -c %u:%g interrupted.dat >owner.txt

# A real-time task keeps mixer from its CPU for 0.8 s.
status=0
$wakeline record -o flight.dat --until-latency 500ms --task mixer --keep 2s --stacks -- stories burst \
  victim=mixer:0:50:5000:600 culprit=atlas:0:70:0:0 at=1500+800 ms=60000 threads=1 >/dev/null 2>flight.log || status=$?
echo $status >flight.txt
# The workload switches it off, if it gets to its end.
echo 1 >$tracing/tracing_on

$wakeline record start -e raw_syscalls --buffer-kb 16
dd if=/dev/zero of=/dev/null bs=1 count=2000 2>/dev/null
$wakeline record stop -o lost.dat 2>lost.log

mkdir /small && mount -t tmpfs -o size=$(($(wc -c </proc/kallsyms) + 2000000)) tmpfs /small
$wakeline record -e raw_syscalls -o /small/full.dat -- dd if=/dev/zero of=/dev/null bs=1 2>full.log || true
cp /small/* .

state >after.txt
