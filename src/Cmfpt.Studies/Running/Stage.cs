using Cmfpt.Solvers;

namespace Cmfpt.Studies;

/// <summary>One named part of a study, which reports its progress and can be cancelled.</summary>
internal sealed class Stage(string name, IProgress<StudyProgress>? progress, CancellationToken cancellation)
    : IProgress<AnalysisProgress>
{
    public CancellationToken Cancellation => cancellation;

    public PassageResult Analyse(Network network, AnalysisOptions? options) =>
        PassageTimes.Analyse(network, options, this, cancellation);

    /// <summary>
    /// Runs jobs 0 to count − 1 in any order. Returns the workspaces, of which there is one per thread.
    /// </summary>
    public T[] Run<T>(long count, int? threads, Func<T> newWorkspace, Action<long, T> job)
    {
        var workspaces = new T[Math.Clamp(count, 1, Math.Clamp(threads ?? Environment.ProcessorCount, 1, 1024))];
        var gate = new Lock();
        long done = 0,
            stride = Math.Max(1, count / 1000);
        progress?.Report(new(name, 0, count));
        Workers.Run(workspaces.Length, workspaces.Length, (_, slot) => workspaces[slot] = newWorkspace());
        Workers.Run(workspaces.Length, count, (worker, index) =>
        {
            cancellation.ThrowIfCancellationRequested();
            job(index, workspaces[worker]);
            long now = Interlocked.Increment(ref done);
            if (progress is not null && (now % stride == 0 || now == count))
            {
                lock (gate)
                {
                    progress.Report(new(name, Volatile.Read(ref done), count));
                }
            }
        });
        return workspaces;
    }

    void IProgress<AnalysisProgress>.Report(AnalysisProgress value) =>
        progress?.Report(
            new(
                value.Stage == AnalysisStage.Observed ? $"{name}: solving" : $"{name}: sampling",
                value.Completed,
                value.Total
            )
        );
}
