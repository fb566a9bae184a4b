using Cmfpt.Formats;
using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>Opens every entry. One that fails is set aside with its reason, and the rest go on.</summary>
internal sealed class Gathering
{
    public Gathering(IReadOnlyList<Entry> entries, CommandContext context)
    {
        List<(Entry Entry, SavedResult Result, bool Alone)> opened = [];
        using ProgressBar bar = context.StartProgress();
        foreach ((int done, Entry entry) in entries.Index())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            bar.Report("Systems", done, entries.Count);
            try
            {
                IReadOnlyList<SavedResult> results = entry.Open();
                opened.AddRange(results.Select(result => (entry, result, results.Count == 1)));
            }
            catch (Exception error) when (!context.Cancellation.IsCancellationRequested)
            {
                Failed.Add(new(entry, (error as EntryException)?.Failure ?? Failure.Of(error, interrupted: false)));
                if (!Failed[^1].IsSample)
                {
                    Warnings.Add($"Left out {entry.Name}: {Failed[^1].Failure.Reason}");
                    context.Warn(Warnings[^1]);
                }

                // A sample with no index, such as one of a single point, is a finding and no fault.
                if (!Failed[^1].IsSample || error is not InvalidInputException)
                {
                    ExitCode = ExitCode == Runner.ExitCode.Failed ? ExitCode : Failed[^1].Failure.Code;
                }
            }
        }

        Warnings.AddRange(
            Repeats.Gather(
                "Left out",
                from one in Failed
                where one.IsSample
                select (one.Name, Repeats.KindOf(one.Failure.Reason), one.Failure.Reason)
            )
        );
        context.Warn(Warnings);

        // Each system takes the first of its possible names that no other could take at that step.
        string[][] choices = [.. opened.Select((one, index) => Names(one.Entry, one.Result.Term, one.Alone, index))];
        var uses = choices.SelectMany(names => names.Index()).CountBy(name => name).ToDictionary();
        Systems =
        [
            .. opened.Zip(
                choices,
                (one, names) =>
                    new NamedSystem(
                        names.Index().First(name => uses[name] == 1).Item,
                        one.Entry.Source,
                        one.Result,
                        [
                            .. new[]
                            {
                                one.Entry.Key,
                                one.Alone ? one.Entry.Name : null,
                                one.Result.Term,
                                $"{one.Result.Congress}",
                            }
                                .OfType<string>()
                                .Where(alias => alias.Length > 0),
                        ]
                    )
                    {
                        Entry = one.Entry,
                    }
            ),
        ];
    }

    public IReadOnlyList<NamedSystem> Systems { get; }

    public List<FailedEntry> Failed { get; } = [];

    /// <summary>Why those failed.</summary>
    public List<Notice> Warnings { get; } = [];

    public int ExitCode { get; }

    private static string[] Names(Entry entry, string? term, bool alone, int index)
    {
        string after = term is null ? "" : $": {term}";
        string best = term is null || (entry.IsNamed && alone) ? entry.Name : term;
        return
        [
            best,
            entry.Name + after,
            entry.IsNamed ? $"{best} ({entry.Source})" : entry.Source + after,
            $"{best} ({index + 1})",
        ];
    }
}

/// <summary>The command that analysed an entry ended in this way.</summary>
internal sealed class EntryException(Failure failure) : Exception(failure.Reason.Worded())
{
    public Failure Failure => failure;
}
