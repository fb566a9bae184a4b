#!/bin/bash
# Spreads one cmfpt run over a Slurm job array, then merges the shards.
#
#   submit.sh SHARDS OUT GRAPH [FLAGS OF cmfpt run...]
#   submit.sh 100 results edges.csv --classes classes.csv --permutations 100000
#
# OUT must be on a file system that every node shares. To go on after a time limit or a failure, give the same command
# again: finished shards end at once and the others resume. Resources are set in job.sh, or by sbatch's own variables
# (SBATCH_PARTITION, SBATCH_TIMELIMIT, ...). CMFPT names the command if it is not on the PATH.
set -euo pipefail

if (($# < 3)) || [[ ! $1 =~ ^[1-9][0-9]*$ ]]; then
    echo "Usage: $0 SHARDS OUT GRAPH [FLAGS OF cmfpt run...]" >&2
    exit 2
fi

shards=$1 out=$2
shift 2
cmfpt=${CMFPT:-cmfpt}
job=$(dirname "$0")/job.sh
mkdir -p "$out/logs"

array=$(sbatch --parsable --job-name=cmfpt --array="0-$((shards - 1))" --output="$out/logs/shard-%a.log" \
    "$job" "$cmfpt" run "$@" --out "$out" --shard auto --resume)
array=${array%%;*}

# After any end, not only a good one: the merge then fails too, and its log names the shards that are missing.
merge=$(sbatch --parsable --job-name=cmfpt-merge --dependency="afterany:$array" --output="$out/logs/merge.log" \
    "$job" "$cmfpt" merge "$out")

echo "Submitted array $array and merge ${merge%%;*}. The table will be in $out/logs/merge.log."
