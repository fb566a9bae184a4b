using Cmfpt.Solvers;

namespace Cmfpt.Runner;

/// <summary>Takes a run's analyses in turn, each from where its checkpoint left it.</summary>
internal static class Sampler
{
    public static SavedRun Run(
        Network network,
        AnalysisOptions[] analyses,
        RunDescription description,
        Checkpoints? checkpoints,
        CommandContext context
    )
    {
        List<AnalysisState> done = [];
        try
        {
            IReadOnlyList<AnalysisState> earlier = checkpoints?.Load(description) ?? [];
            using ProgressBar bar = context.StartProgress();
            var progress = new Announcing(bar, checkpoints);
            var shared = new SamplingOptions
            {
                Ordering = new(network.Graph),
                ShardIndex = description.Shard?.Index ?? 0,
                ShardCount = description.Shard?.Count ?? 1,
                CheckpointInterval = checkpoints?.OfferInterval ?? Checkpoints.UsualInterval,
                LendsCheckpoints = true,
                Checkpoint = state =>
                {
                    bar.Forecast?.Consider(state.Outlook);
                    checkpoints?.Offer(new(description, [.. done, state, .. earlier.Skip(done.Count + 1)]));
                },
            };
            foreach (AnalysisOptions options in analyses)
            {
                bar.Prefix =
                    (description.Horizons is null ? "" : $"horizon {options.Horizon}: ")
                    + (description.Methods.Count > 1 ? $"{FlagValue.NameOf(options.Method)}: " : "");
                bar.Forecast?.Plan = new(
                    options.Precision,
                    options.Threads ?? Environment.ProcessorCount,
                    analyses.Skip(done.Count + 1).Count(later => later.Method == options.Method)
                );
                SamplingOptions sampling = shared with { ResumeFrom = earlier.ElementAtOrDefault(done.Count) };
                done.Add(PassageTimes.Sample(network, options, sampling, progress, context.Cancellation));
            }

            checkpoints?.Announce();
        }
        catch (InvalidStateException exception) when (checkpoints is not null)
        {
            throw checkpoints.Refusal(exception.Notice);
        }
        catch (Exception exception)
            when (exception is OperationCanceledException or IOException && checkpoints is { Exist: true })
        {
            context.Note("Progress is saved. Give the same command with --resume to go on.");
            throw;
        }

        return new(description, done);
    }

    /// <summary>
    /// An analysis checks a saved state before it reports progress, so a refused one is never announced.
    /// </summary>
    private sealed class Announcing(ProgressBar bar, Checkpoints? checkpoints) : IProgress<AnalysisProgress>
    {
        public void Report(AnalysisProgress value)
        {
            checkpoints?.Announce();
            bar.Report(value);
        }
    }
}
