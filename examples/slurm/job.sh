#!/bin/bash
# The resources of each job that submit.sh makes. Edit them for your cluster, and load any modules here.
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --open-mode=append

# With exec, Slurm's SIGTERM reaches cmfpt, which saves its progress before it ends.
exec "$@"
