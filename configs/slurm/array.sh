#!/usr/bin/env bash
# Runs a campaign as a Slurm job array. The campaign is split into even parts,
# called shards, and task I runs shard I. Number the tasks from 1. DIR must be on
# a file system that all nodes share. Set F2RP if the program is not on the path.
#
#   job=$(sbatch --parsable --array=1-8 configs/slurm/array.sh CAMPAIGN.toml DIR)
#   sbatch --dependency=afterany:$job configs/slurm/report.sh DIR
#
# A task that is cut short loses only the run that it was in. To resume some
# tasks alone, add the number of shards, which is the size of the whole array:
#
#   sbatch --array=3,7 configs/slurm/array.sh CAMPAIGN.toml DIR 8
#
# The memory is the default memory_limit of 2 GiB, and as much again for the
# instances and the report. With a higher limit, give sbatch a higher --mem.
#
#SBATCH --job-name=f2rp
#SBATCH --cpus-per-task=2
#SBATCH --mem=4G
#SBATCH --time=04:00:00
set -euo pipefail

refuse() {
	echo "array.sh: $1" >&2
	exit 2
}

if (($# < 2 || $# > 3)) || [[ -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
	refuse "the usage is: sbatch --array=1-N array.sh CAMPAIGN.toml DIR [SHARDS]"
fi
campaign=$1 dir=$2 shards=${3:-}

# Only tasks that are numbered 1 to N, with no gap, tell how many shards there are.
if [[ -z $shards ]]; then
	# shellcheck disable=SC2153 # Slurm sets these
	if ((SLURM_ARRAY_TASK_MIN != 1 || SLURM_ARRAY_TASK_MAX != SLURM_ARRAY_TASK_COUNT)); then
		refuse "the tasks are not 1 to N; number them from 1, or add the size of the whole array after DIR"
	fi
	shards=$SLURM_ARRAY_TASK_COUNT
fi

# Without this, a run would use every core of a node that Slurm does not fence off.
export GOMAXPROCS=$SLURM_CPUS_PER_TASK
exec "${F2RP:-f2rp}" compare "$campaign" --out "$dir" --shard "$SLURM_ARRAY_TASK_ID/$shards"
