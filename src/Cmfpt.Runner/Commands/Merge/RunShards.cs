using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>
/// Which files of a folder make up one run, what is wrong with the rest, and the run that they merge into. It holds one
/// file at a time, so that a hundred shards of a large graph are never in memory together.
/// </summary>
internal sealed class RunShards
{
    private const int MostListed = 12;
    private readonly List<string> problems = [];
    private readonly List<ShardFile> files = [];
    private readonly List<ShardFile> chosen = [];
    private readonly string folder;
    private readonly ProgressBar bar;
    private readonly CommandContext context;
    private readonly AnalysisState? mergedAsFound;
    private RunDescription? description;
    private int methodsBegun;

    /// <exception cref="InvalidInputException">The folder has no shard that can be read.</exception>
    public RunShards(string folder, ProgressBar bar, CommandContext context)
    {
        (this.folder, this.bar, this.context) = (folder, bar, context);
        var unread = new Queue<string>(Candidates(folder));
        try
        {
            // Most folders hold just one run, so its main method is merged in the pass that examines the files.
            mergedAsFound = Merge(Examine(unread), 0);
        }
        catch (InvalidStateException)
        {
            // The checks below say why, once they have seen the other files.
            _ = Examine(unread).Count();
        }

        if (files.Count == 0)
        {
            throw new InvalidInputException(
                problems.Count > 0
                    ? $"No shard in {folder} can be read.\n{string.Join('\n', problems)}"
                    : $"{folder} holds no shards. cmfpt run --shard K/N --out DIR writes them."
            );
        }

        // The run with the most shards here is taken to be the one that is meant.
        var meant = files
            .GroupBy(file => file.Run)
            .MaxBy(run => (run.DistinctBy(file => file.Index).Count(), run.Sum(file => file.Samples)))!;
        foreach (var other in files.Where(file => file.Run != meant.Key).GroupBy(file => file.Run))
        {
            problems.Add(
                $"Mismatched: {Names(other)}, with {other.Key.Difference(meant.Key)} than {meant.First().Name}."
            );
        }

        foreach (var copies in meant.GroupBy(file => file.Index).OrderBy(copies => copies.Key))
        {
            // A checkpoint beside its finished shard is no repeat: the task ended before it could tidy up.
            ShardFile[] rivals = [.. copies.Where(file => file.IsComplete || !copies.Any(copy => copy.IsComplete))];
            chosen.Add(rivals.MaxBy(file => file.Samples)!);
            if (rivals.Length > 1)
            {
                problems.Add($"Repeated: shard {copies.Key}/{meant.Key.Shards} is in {Names(rivals)}.");
            }
        }

        problems.AddRange(Gaps(chosen.ToDictionary(file => file.Index, file => file.IsComplete), meant.Key.Shards));
    }

    /// <summary>A sentence for each way in which the folder is not exactly one whole run.</summary>
    public IReadOnlyList<string> Problems => problems;

    /// <summary>Names the unfinished and the missing, given whether each shard that has begun is finished.</summary>
    public static IEnumerable<string> Gaps(Dictionary<int, bool> begun, int count)
    {
        int[] unfinished = [.. begun.Keys.Where(index => !begun[index]).Order()];
        return
        [
            .. Named("Unfinished", unfinished, unfinished.Length),
            .. Named("Missing", Enumerable.Range(0, count).Except(begun.Keys), count - begun.Count),
        ];

        string[] Named(string problem, IEnumerable<int> indices, int howMany) =>
            howMany > 0
                ? [$"{problem}: shard{(howMany > 1 ? "s" : "")} {List(indices.Select(k => $"{k}/{count}"), howMany)}."]
                : [];
    }

    /// <summary>Merges one file of each shard.</summary>
    public SavedRun Merge()
    {
        chosen.ForEach(file => Resumption.WarnOfRelease(file.BegunBy, folder, context));
        var shards = chosen.Select((file, place) => Read(file.Path, place, chosen.Count));
        List<AnalysisState> states = [(files.SequenceEqual(chosen) ? mergedAsFound : null) ?? Merge(shards, 0)];

        // In a partial merge, no shard may have reached an approximation or a later horizon yet.
        while (states.Count < methodsBegun)
        {
            states.Add(Merge(shards, states.Count));
        }

        return new(description!, states);
    }

    private static IEnumerable<string> Candidates(string folder) =>
        Directory.Exists(folder)
            ? new DirectoryInfo(folder)
                .EnumerateFiles()
                .Where(file => !file.Name.StartsWith('.'))
                .Where(file => Checkpoints.ShardNamed(file.Name) is not null || SavedFile.OfRun.IsAt(file))
                .Select(file => Path.Combine(folder, file.Name))
                .OrderBy(path => Checkpoints.ShardNamed(path)?.Index ?? -1)
                .ThenBy(path => path, StringComparer.Ordinal)
            : throw new UsageException(
                $"There is no folder {folder}. Give the {Flag("--out")} folder that the shards wrote to."
            );

    private static string Names(IEnumerable<ShardFile> files) => List(files.Select(file => file.Name), files.Count());

    private static string List(IEnumerable<string> items, int count) =>
        string.Join(", ", items.Take(MostListed)) + (count > MostListed ? $" and {count - MostListed} more" : "");

    /// <summary>Merges one method, and notes the first shard's description and the most methods of any.</summary>
    private AnalysisState Merge(IEnumerable<SavedRun> shards, int method) =>
        AnalysisState.Merge(
            shards.SelectMany((shard, place) =>
            {
                description = place == 0 ? shard.Description : description;
                methodsBegun = Math.Max(shard.States.Count, place == 0 ? 0 : methodsBegun);
                return shard.States.Skip(method).Take(1);
            })
        );

    private SavedRun Read(string path, int place, int count)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        bar.Report("Merging shards", place, count);
        return SavedRun.Read(path);
    }

    /// <summary>Reads the files that are left, and gives those that are shards.</summary>
    private IEnumerable<SavedRun> Examine(Queue<string> unread)
    {
        while (unread.TryDequeue(out string? path))
        {
            SavedRun? run = null;
            try
            {
                run = Read(path, files.Count, files.Count + 1 + unread.Count);
            }
            catch (Exception exception) when (exception is InvalidStateException or FileNotFoundException)
            {
                problems.Add($"Unusable: {Path.GetFileName(path)}. {exception.Message}");
            }

            if (run?.Description is { Shard: { } shard } about)
            {
                var key = new RunKey(
                    shard.Count,
                    run.States[0].InputFingerprint + about.NodesFingerprint,
                    run.States[0].Settings,
                    string.Join(',', about.Methods.Select(FlagValue.NameOf))
                        + (about.Walks is { } walks ? $" with {walks} walks" : "")
                        + (about.Horizons is { } horizons ? $" at horizons {string.Join(',', horizons)}" : "")
                );
                files.Add(new(path, key, shard.Index, run.IsComplete, run.Samples, run.BegunBy));
                yield return run;
            }
        }
    }

    /// <summary>What the shards of one run have in common.</summary>
    private sealed record RunKey(int Shards, string Input, string Settings, string Methods)
    {
        public string Difference(RunKey meant) =>
            Shards != meant.Shards ? $"another number of shards ({Shards}, not {meant.Shards})"
            : Input != meant.Input ? "another input"
            : Methods != meant.Methods ? $"other methods ({Methods}, not {meant.Methods})"
            : $"other options ({Only(Settings, meant.Settings)}, not {Only(meant.Settings, Settings)})";

        private static string Only(string settings, string others) =>
            string.Join(' ', Words(settings).Except(Words(others)));

        private static string[] Words(string settings) =>
            settings.Split([' ', ',', ';'], StringSplitOptions.RemoveEmptyEntries);
    }

    private sealed record ShardFile(string Path, RunKey Run, int Index, bool IsComplete, long Samples, string BegunBy)
    {
        public string Name => System.IO.Path.GetFileName(Path);
    }
}
