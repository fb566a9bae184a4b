using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>
/// Settles which shard a process is, in the light of its folder. A job array leaves its first id and its step there, in
/// .array-of-N, so that a task that is submitted again by itself is the same shard as before.
/// </summary>
internal static class ShardChoice
{
    /// <param name="text">The value of --shard.</param>
    /// <param name="folder">Where the shards write.</param>
    /// <param name="present">The shards that are there.</param>
    /// <param name="context">For warnings.</param>
    /// <exception cref="UsageException">There is no such shard, or it would be taken for another.</exception>
    public static Shard Of(string text, string folder, IEnumerable<Shard> present, CommandContext context)
    {
        Scheduler scheduler = Scheduler.Current;
        var shard = Shard.Parse(text, scheduler, count => Recorded(folder, count));
        if (present.FirstOrDefault(other => other.Count != shard.Count) is { Count: var count })
        {
            // One task of an array, submitted again by itself, would otherwise take itself for the whole run.
            string clash = $"{folder} holds shards of a run in {count} parts, but this is shard {shard}.";
            if (text == "auto")
            {
                Notice auto = $"{Flag("--shard", $"auto/{count}")}";
                Notice wayOut = Recorded(folder, count) is null
                    ? $"{Flag("--shard", $"K/{count}")}, or {auto} if its task ids were the K"
                    : auto;
                throw new UsageException(
                    $"{clash} To repeat some of its tasks, use {wayOut}; else give another {Flag("--out")}."
                );
            }

            context.Warn($"{clash} They will not merge.");
        }

        if (text.StartsWith("auto", StringComparison.Ordinal) && scheduler.LacksLauncher)
        {
            context.Warn(
                $"A batch script runs once whatever its number of tasks, so this does shard {shard} alone. Start "
                    + "cmfpt with srun to run them all."
            );
        }

        if (
            text.StartsWith("auto", StringComparison.Ordinal)
            && scheduler.Array() is var (ids, _)
            && scheduler.Shard() == shard
            && Recorded(folder, shard.Count) != ids
        )
        {
            // Tasks start together, so each stages a file of its own; all hold the same.
            string staged = Path.Combine(
                Directory.CreateDirectory(folder).FullName,
                $"{Name(shard.Count)}.{Guid.NewGuid():N}"
            );
            File.WriteAllText(staged, $"{ids.First} {ids.Step}\n");
            string record = Path.Combine(folder, Name(shard.Count));
            if (!BusyFiles.Retry(() => File.Move(staged, record, overwrite: true), BusyFiles.Briefly))
            {
                BusyFiles.Delete(staged);
            }
        }

        return shard;
    }

    private static string Name(int count) => $".array-of-{count}";

    private static TaskIds? Recorded(string folder, int count) =>
        Path.Combine(folder, Name(count)) is var path
        && File.Exists(path)
        && Array.ConvertAll(File.ReadAllText(path).Trim().Split(' '), Shard.Whole) is [{ } first, > 0 and int step]
            ? new(first, step)
            : null;
}
