#!/bin/sh
# What recording costs two tasks that do nothing but wake each other, and a loop of system calls. It traces the machine
# that it runs on, as root, and needs perf. Pinned to one CPU, the times include the recorder's own work.
#   sh scripts/record-overhead.sh [COMMAND THAT IS wakeline]
set -eu
wakeline=${*:-node dist/wakeline.js}
work=$(mktemp -d) && trap 'rm -rf "$work"' EXIT
cat >"$work/load" <<'LOAD'
sleep 1
for bench in 'sched pipe -l 30000' 'syscall basic -l 300000'; do
  printf '  %s, us for each:' "${bench% -l*}"
  for _ in 1 2 3 4 5; do perf bench $bench | awk '/usecs\/op/ { printf " %.3f", $1 }'; done
  echo
done
LOAD
measure() {
  echo "$1" && shift
  $prefix taskset 1 $wakeline record --keep 1s "$@" -o "$work/trace.dat" --force -- sh "$work/load" 2>&1 | grep -E '^  |watch'
}
# Hiding this file makes the kernel look as if it had no histogram triggers.
withoutTriggers() {
  unshare -m sh -c 'mount --bind /dev/null /sys/kernel/tracing/synthetic_events && exec "$@"' sh "$@"
}

echo 'Not recording' && taskset 1 sh "$work/load"
prefix=
measure 'The ring alone'
measure 'With stacks' --stacks
measure 'With futex calls' --preset scheduling -e 'sys_*_futex'
for prefix in '' withoutTriggers; do
  measure 'Watching another task' --until-latency 100s --task audio
  measure 'Watching every task' --until-latency 100s
done
