#!/usr/bin/env bash
# Runs a campaign as a Slurm job array, one shard for each task. Number the tasks
# from 1. DIR must be on a file system that all nodes share.
#
#   job=$(sbatch --parsable --array=1-8 configs/slurm/array.sh CAMPAIGN.toml DIR)
#   sbatch --dependency=afterany:$job configs/slurm/report.sh DIR
#
# A task that is cut short loses only the run that it was in: submit the whole
# array again to resume. Set F2RP if the program is not on the path.
#
#SBATCH --job-name=f2rp
#SBATCH --cpus-per-task=2
#SBATCH --time=04:00:00
set -euo pipefail

# Without this, a run would use every core of a node that Slurm does not fence off.
export GOMAXPROCS=$SLURM_CPUS_PER_TASK
exec "${F2RP:-f2rp}" compare "$1" --out "$2" --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT"
