#!/usr/bin/env bash
# Writes the report once all tasks of array.sh have ended. It fails if runs contradict each other.
#
#SBATCH --job-name=f2rp-report
#SBATCH --mem=4G
#SBATCH --time=00:10:00
set -euo pipefail
exec "${F2RP:-f2rp}" report "$1"
