#!/usr/bin/env bash
#SBATCH --job-name=maquette
#SBATCH --requeue
# shard.sbatch P.maq SHARDS COMMAND...: one task of the array that maquette-nightly submits. It works
# on a copy of the project on the node's own disk, which the command calls PROJECT.
set -euo pipefail
project=$1 shards=$2
shift 2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp "$project" "$scratch/own.maq"
maquette "${@/#PROJECT/$scratch/own.maq}" --shard "$SLURM_ARRAY_TASK_ID/$shards"
