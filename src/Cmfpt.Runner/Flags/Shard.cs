using System.Globalization;

namespace Cmfpt.Runner;

/// <summary>Part <paramref name="Index"/>, from 0, of a run in <paramref name="Count"/> parts.</summary>
internal sealed record Shard(int Index, int Count)
{
    /// <summary>Reads K/N, auto or auto/N. For the last, the function gives the ids of the array that had N shards.</summary>
    /// <exception cref="UsageException">The text is none of those, or no scheduler says which shard this is.</exception>
    public static Shard Parse(string text, Scheduler scheduler, Func<int, TaskIds?>? earlier = null)
    {
        Shard shard = text.Split('/') switch
        {
            ["auto"] => scheduler.Shard(),
            ["auto", var count] when Whole(count) is { } n => new(scheduler.TaskNumber(n, earlier?.Invoke(n)), n),
            [var index, var count] when Whole(index) is { } k && Whole(count) is { } n => new(k, n),
            _ => throw new UsageException(
                $"{Flag("--shard")} takes K/N (such as 0/4), auto or auto/N, not \"{text}\"."
            ),
        };
        return shard.Index < shard.Count
            ? shard
            : throw new UsageException($"There is no shard {shard}: in {Flag("--shard")} K/N, K runs from 0 to N - 1.");
    }

    public static int? Whole(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;

    public override string ToString() => $"{Index}/{Count}";
}
