#!/usr/bin/env bash
# Runs configs/slurm on a private one-node Slurm, on loopback, that lives in a
# temporary folder. Needs root, and Debian's slurm-wlm and munge.
set -Eeuo pipefail
scripts/need.sh slurm-wlm munge
checkout=$PWD
work=$(mktemp -d)
daemons=()
trap 'kill "${daemons[@]}" 2>/dev/null; wait; rm -rf "$work"' EXIT
trap 'echo "$0:$LINENO: failed: $BASH_COMMAND" >&2' ERR
cd "$work"
chmod 755 .
mkdir state spool

export SLURM_CONF=$work/slurm.conf F2RP=$checkout/bin/f2rp
cat >slurm.conf <<CONF
ClusterName=f2rp
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
DefMemPerCPU=100
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=8192
PartitionName=main Nodes=localhost Default=YES
CONF

# Slurm binds to the address of the host's name, so the daemons get a name of their own.
as_localhost() { exec unshare --uts sh -c 'hostname localhost && exec "$@"' sh "$@"; }

(umask 077 && head -c 128 /dev/urandom >munge.key)
munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
	--pid-file="$work/munged.pid" --seed-file="$work/munged.seed" 2>munged.log &
daemons+=($!)
sleep 1
as_localhost slurmctld -D 2>slurmctld.log &
daemons+=($!)
as_localhost slurmd -D -N localhost 2>slurmd.log &
daemons+=($!)
for _ in {1..30}; do
	[[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]] && break
	sleep 1
done
[[ $(sinfo --noheader --format=%t) == idle ]] || { tail ./*.log; exit 1; }

sed 's/^time_limit = .*/time_limit = "300ms"/' "$checkout/configs/campaign-quick.toml" >campaign.toml
array=$checkout/configs/slurm/array.sh

# report JOB writes report.txt once all tasks of that array have ended. Neither job may have the default memory.
report() {
	local job
	[[ $(scontrol show job "$1") == *MinMemoryNode=4G* ]]
	job=$(timeout 600 sbatch --parsable --wait --output=report.txt --dependency="afterany:$1" \
		"$checkout/configs/slurm/report.sh" runs)
	[[ $(scontrol show job "$job") == *MinMemoryNode=4G* ]]
	cat report.txt
	[[ $(<report.txt) == *'no run contradicts another'* ]]
	[[ $(<report.txt) != *'not finished'* && $(<report.txt) != *'left out'* ]]
}

echo "== the whole array"
report "$(sbatch --parsable --array=1-3 "$array" campaign.toml runs)"
wc -l runs/runs-{1,2,3}-of-3.jsonl | tee whole.txt

echo "== two of its tasks again, after one was cut short and one never began"
sed -i '3,$d' runs/runs-1-of-3.jsonl
rm runs/runs-3-of-3.jsonl
report "$(sbatch --parsable --array=1,3 "$array" campaign.toml runs 3)"
[[ $(wc -l runs/*.jsonl | awk '{ print $1, $2 }') == "$(awk '{ print $1, $2 }' whole.txt)" ]]

echo "the campaign ran on Slurm"
