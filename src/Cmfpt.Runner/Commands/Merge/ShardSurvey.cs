using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>
/// Which files of a folder make up one run, and what is wrong with the rest. It keeps no file in memory.
/// </summary>
internal sealed class ShardSurvey
{
    private const int MostListed = 12;
    private readonly List<string> problems = [];

    /// <exception cref="InvalidInputException">The folder has no shard that can be read.</exception>
    public ShardSurvey(string folder, CancellationToken cancellation)
    {
        List<ShardFile> files = [];
        foreach (string path in Candidates(folder))
        {
            cancellation.ThrowIfCancellationRequested();
            files.AddRange(Examine(path));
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

        List<ShardFile> chosen = [];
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

        int count = meant.Key.Shards;
        int[] unfinished = [.. chosen.Where(file => !file.IsComplete).Select(file => file.Index)];
        NameShards("Unfinished", unfinished, unfinished.Length, count);
        NameShards(
            "Missing",
            Enumerable.Range(0, count).Except(chosen.Select(file => file.Index)),
            count - chosen.Count,
            count
        );
        Paths = [.. chosen.Select(file => file.Path)];
    }

    /// <summary>One file for each shard that is there, in order.</summary>
    public IReadOnlyList<string> Paths { get; }

    /// <summary>A sentence for each way in which the folder is not exactly one whole run.</summary>
    public IReadOnlyList<string> Problems => problems;

    private static IEnumerable<string> Candidates(string folder) =>
        Directory.Exists(folder)
            ? new DirectoryInfo(folder)
                .EnumerateFiles()
                .Where(file => !file.Name.StartsWith('.'))
                .Where(file => Checkpoints.ShardNamed(file.Name) is not null || SavedFile.OfRun.IsAt(file))
                .Select(file => Path.Combine(folder, file.Name))
                .Order(StringComparer.Ordinal)
            : throw new InvalidInputException(
                $"There is no folder {folder}. Give the --out folder that the shards wrote to."
            );

    private static string Names(IEnumerable<ShardFile> files) => List(files.Select(file => file.Name), files.Count());

    private static string List(IEnumerable<string> items, int count) =>
        string.Join(", ", items.Take(MostListed)) + (count > MostListed ? $" and {count - MostListed} more" : "");

    private void NameShards(string problem, IEnumerable<int> indices, int howMany, int count)
    {
        if (howMany > 0)
        {
            problems.Add(
                $"{problem}: shard{(howMany > 1 ? "s" : "")} "
                    + $"{List(indices.Select(index => $"{index}/{count}"), howMany)}."
            );
        }
    }

    private ShardFile[] Examine(string path)
    {
        try
        {
            SavedRun run = SavedRun.Read(path);
            if (run.Description is not { Shard: { } shard } description)
            {
                return [];
            }

            var key = new RunKey(
                shard.Count,
                run.States[0].InputFingerprint + description.NodesFingerprint,
                run.States[0].Settings,
                string.Join(',', description.Methods.Select(FlagValue.NameOf))
                    + (description.Walks is { } walks ? $" with {walks} walks" : "")
            );
            return [new(path, key, shard.Index, run.IsComplete, run.Samples)];
        }
        catch (Exception exception) when (exception is InvalidStateException or FileNotFoundException)
        {
            problems.Add($"Unusable: {Path.GetFileName(path)}. {exception.Message}");
            return [];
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

    private sealed record ShardFile(string Path, RunKey Run, int Index, bool IsComplete, long Samples)
    {
        public string Name => System.IO.Path.GetFileName(Path);
    }
}
