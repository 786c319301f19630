#!/usr/bin/env bash
# Runs configs/slurm on a private one-node Slurm, on loopback, that lives in a
# temporary folder. Needs root, and Debian's slurm-wlm and munge.
set -euo pipefail
checkout=$PWD
work=$(mktemp -d)
daemons=()
trap 'kill "${daemons[@]}" 2>/dev/null; wait; rm -rf "$work"' EXIT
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
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=localhost Default=YES
CONF

# Slurm binds to the address of the host's name, so the daemons get a name of their own.
as_localhost() { exec unshare --uts sh -c 'hostname localhost && exec "$@"' sh "$@"; }

(umask 077 && head -c 128 /dev/urandom >munge.key)
munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" --pid-file="$work/munged.pid" --seed-file="$work/munged.seed" 2>munged.log &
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
job=$(sbatch --parsable --array=1-3 "$checkout/configs/slurm/array.sh" campaign.toml runs)
timeout 600 sbatch --wait --output=report.txt --dependency="afterany:$job" "$checkout/configs/slurm/report.sh" runs
cat report.txt
wc -l runs/runs-{1,2,3}-of-3.jsonl
[[ $(<report.txt) == *'no run contradicts another'* && $(<report.txt) != *'not finished'* ]]
echo "the campaign ran on Slurm"
