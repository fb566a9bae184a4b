using static Cmfpt.Runner.Shard;

namespace Cmfpt.Runner;

/// <summary>What Slurm or mpirun has told this process through its environment.</summary>
internal sealed class Scheduler(Func<string, string?> variable, int processors)
{
    /// <summary>
    /// Open MPI; MPICH and Intel MPI; MVAPICH; srun. mpirun comes first as it starts its own daemons by srun.
    /// </summary>
    private static readonly (string Rank, string Size)[] Launchers =
    [
        ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
        ("PMI_RANK", "PMI_SIZE"),
        ("MV2_COMM_WORLD_RANK", "MV2_COMM_WORLD_SIZE"),
        ("SLURM_PROCID", "SLURM_STEP_NUM_TASKS"),
    ];

    public static Scheduler Current { get; } = new(Environment.GetEnvironmentVariable, Environment.ProcessorCount);

    /// <summary>The processors that are this task's own, or null outside a scheduler.</summary>
    public int? Threads()
    {
        int? granted = Number("SLURM_CPUS_PER_TASK");
        int? onNode = Number("SLURM_CPUS_ON_NODE") ?? Number("NCPUS") ?? Number("NSLOTS");

        // Slurm lists the tasks on each node as "4(x2),3"; the first number is the largest.
        int? neighbours = Number("OMPI_COMM_WORLD_LOCAL_SIZE")
            ?? Number("MPI_LOCALNRANKS")
            ?? Number("MV2_COMM_WORLD_LOCAL_SIZE")
            ?? Whole(variable("SLURM_STEP_TASKS_PER_NODE")?.Split('(', ',')[0]);
        if (onNode is not null || (granted is null && neighbours is not null))
        {
            granted = Math.Min(granted ?? int.MaxValue, (onNode ?? processors) / Math.Max(1, neighbours ?? 1));
        }

        return granted is { } count ? Math.Clamp(count, 1, processors) : null;
    }

    /// <summary>This task among those of its job array, of its launcher, or of a launcher inside an array.</summary>
    /// <exception cref="UsageException">There is no scheduler, or the array has gaps.</exception>
    public Shard Shard() =>
        (ArrayTask(), Rank()) switch
        {
            ({ } task, { } rank) => new((task.Index * rank.Count) + rank.Index, task.Count * rank.Count),
            (var task, var rank) => task ?? rank ?? Allocation() ?? throw NotFound(),
        };

    /// <summary>
    /// As <see cref="Shard"/>, but an array's task id counts as it stands, so that one can be run alone.
    /// </summary>
    public int TaskNumber() =>
        Number("SLURM_ARRAY_TASK_ID") is { } id ? (id * (Rank()?.Count ?? 1)) + (Rank()?.Index ?? 0) : Shard().Index;

    private static UsageException NotFound() =>
        new(
            "--shard auto found no Slurm job array, srun or mpirun around this process. Give the shard as --shard K/N."
        );

    private int? Number(string name) => Whole(variable(name));

    private Shard? ArrayTask()
    {
        if (Number("SLURM_ARRAY_TASK_ID") is not { } id)
        {
            return null;
        }

        int first = Number("SLURM_ARRAY_TASK_MIN") ?? 0;
        int step = Math.Max(1, Number("SLURM_ARRAY_TASK_STEP") ?? 1);
        int? span = ((Number("SLURM_ARRAY_TASK_MAX") - first) / step) + 1;
        int count = Number("SLURM_ARRAY_TASK_COUNT") ?? span ?? throw NotFound();
        return count == (span ?? count) && id >= first
            ? new((id - first) / step, count)
            : throw new UsageException(
                "The job array has gaps, so --shard auto cannot number its tasks. Use --shard auto/N, where each task "
                    + "id is a shard from 0 to N - 1."
            );
    }

    private Shard? Rank() =>
        Launchers.Select(names => Pair(names.Rank, names.Size)).FirstOrDefault(rank => rank is not null);

    /// <summary>
    /// A last resort: a batch script has these too, though it runs once whatever its number of tasks.
    /// </summary>
    private Shard? Allocation() => Pair("SLURM_PROCID", "SLURM_NTASKS");

    private Shard? Pair(string index, string count) =>
        (Number(index), Number(count)) is ({ } k, { } n) ? new(k, n) : null;
}
