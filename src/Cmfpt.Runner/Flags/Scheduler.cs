using static Cmfpt.Runner.Shard;

namespace Cmfpt.Runner;

/// <summary>The ids of a job array's tasks: the first, and the step from each to the next.</summary>
internal readonly record struct TaskIds(int First, int Step)
{
    /// <summary>A task's place in the array, from 0; null if it is not one of them.</summary>
    public int? PlaceOf(int id) => id >= First && (id - First) % Step == 0 ? (id - First) / Step : null;
}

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

    /// <summary>Whether this is a batch script of several tasks, which runs once unless srun starts it.</summary>
    public bool LacksLauncher =>
        Number("SLURM_ARRAY_TASK_ID") is null && Rank() is null && Allocation() is { Index: 0, Count: > 1 };

    /// <summary>The processors that are this task's own, or null outside a scheduler.</summary>
    public int? Threads()
    {
        int? granted = Number("SLURM_CPUS_PER_TASK");
        int? onNode = Number("SLURM_CPUS_ON_NODE") ?? Number("NCPUS") ?? Number("NSLOTS");
        int? neighbours = RanksOnNode();
        if (onNode is not null || (granted is null && neighbours is not null))
        {
            granted = Math.Min(granted ?? int.MaxValue, (onNode ?? processors) / Math.Max(1, neighbours ?? 1));
        }

        return granted is { } count ? Math.Clamp(count, 1, processors) : null;
    }

    /// <summary>This rank's share of the default cap, a quarter of the memory; null if it has the node to itself.</summary>
    public long? MemoryCap(long memory) => RanksOnNode() is > 1 and int ranks ? memory / 4 / ranks : null;

    /// <summary>How the tasks of this job array are numbered, and how many they are; null if it has gaps or is none.</summary>
    public (TaskIds Ids, int Count)? Array()
    {
        (int first, int? last) = (Number("SLURM_ARRAY_TASK_MIN") ?? 0, Number("SLURM_ARRAY_TASK_MAX"));
        int step = Math.Max(1, Number("SLURM_ARRAY_TASK_STEP") ?? 1);
        if (
            Number("SLURM_ARRAY_TASK_ID") is not { } id
            || (Number("SLURM_ARRAY_TASK_COUNT") ?? ((last - first) / step) + 1) is not { } count
        )
        {
            return null;
        }

        // Slurm gives a step of 1 for a list, such as 0,2,4.
        var ids = new TaskIds(
            first,
            count > 1 && last > first ? Math.Max(1, (last.Value - first) / (count - 1)) : step
        );
        return ids.PlaceOf(id) is not null && (last is null || ids.PlaceOf(last.Value) == count - 1)
            ? (ids, count)
            : null;
    }

    /// <summary>This task among those of its job array, of its launcher, or of a launcher inside an array.</summary>
    /// <exception cref="UsageException">There is no scheduler, or the array has gaps.</exception>
    public Shard Shard() =>
        (ArrayTask(), Rank()) switch
        {
            ({ } task, { } rank) => new((task.Index * rank.Count) + rank.Index, task.Count * rank.Count),
            (var task, var rank) => task ?? rank ?? Allocation() ?? throw NotFound(),
        };

    /// <summary>As <see cref="Shard"/>, for an array that may hold only some of a run's tasks.</summary>
    /// <param name="count">The run's number of shards.</param>
    /// <param name="earlier">How its whole array was numbered, if that is known. Else the ids are the places.</param>
    /// <exception cref="UsageException">The task is not one of that array.</exception>
    public int TaskNumber(int count, TaskIds? earlier)
    {
        if (Number("SLURM_ARRAY_TASK_ID") is not { } id)
        {
            return Shard().Index;
        }

        Shard rank = Rank() ?? new(0, 1);
        TaskIds ids = Array() is { } own && own.Count * rank.Count == count ? own.Ids : earlier ?? new(0, 1);
        return (ids.PlaceOf(id) * rank.Count) + rank.Index
            ?? throw new UsageException(
                $"Task {id} is not of this run's array, whose ids go from {ids.First} in steps of {ids.Step}."
            );
    }

    private static UsageException NotFound() =>
        new(
            $"{Flag("--shard", "auto")} found no Slurm job array, srun or mpirun around this process. Give the shard "
                + $"as {Flag("--shard")} K/N."
        );

    private int? Number(string name) => Whole(variable(name));

    private Shard? ArrayTask() =>
        Number("SLURM_ARRAY_TASK_ID") is not { } id ? null
        : Array() is var (ids, count) ? new(ids.PlaceOf(id)!.Value, count)
        : throw new UsageException(
            $"The job array has gaps, so {Flag("--shard", "auto")} cannot number its tasks. Use "
                + $"{Flag("--shard", "auto/N")}, where N is the number of shards of the whole run."
        );

    private int? RanksOnNode() =>
        Number("OMPI_COMM_WORLD_LOCAL_SIZE")
        ?? Number("MPI_LOCALNRANKS")
        ?? Number("MV2_COMM_WORLD_LOCAL_SIZE")
        ?? TasksOn(Number("SLURM_NODEID") ?? 0);

    /// <summary>Slurm lists the tasks on each node as "4(x2),3".</summary>
    private int? TasksOn(int node)
    {
        foreach (string run in variable("SLURM_STEP_TASKS_PER_NODE")?.Split(',') ?? [])
        {
            string[] parts = run.TrimEnd(')').Split("(x");
            if ((node -= Whole(parts.ElementAtOrDefault(1)) ?? 1) < 0)
            {
                return Whole(parts[0]);
            }
        }

        return null;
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
