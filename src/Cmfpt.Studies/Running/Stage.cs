using System.Runtime.ExceptionServices;
using Cmfpt.Solvers;

namespace Cmfpt.Studies;

/// <summary>One named part of a study, which reports its progress and can be cancelled.</summary>
internal sealed class Stage(string name, IProgress<StudyProgress>? progress, CancellationToken cancellation)
    : IProgress<AnalysisProgress>
{
    public CancellationToken Cancellation => cancellation;

    public PassageResult Analyse(Network network, AnalysisOptions? options) =>
        PassageTimes.Analyse(network, options, this, cancellation);

    /// <summary>Runs jobs 0 to count − 1 in any order. Returns the workspaces, of which there is one per thread.</summary>
    public T[] Run<T>(long count, int? threads, Func<T> newWorkspace, Action<long, T> job)
    {
        var workspaces = new T[Math.Clamp(count, 1, Math.Clamp(threads ?? Environment.ProcessorCount, 1, 1024))];
        var gate = new Lock();
        long next = -1,
            done = 0,
            stride = Math.Max(1, count / 1000);
        progress?.Report(new(name, 0, count));
        try
        {
            Parallel.For(0, workspaces.Length, new() { CancellationToken = cancellation }, (worker, loop) =>
            {
                T workspace = workspaces[worker] = newWorkspace();
                for (long index; !loop.IsExceptional && (index = Interlocked.Increment(ref next)) < count;)
                {
                    cancellation.ThrowIfCancellationRequested();
                    job(index, workspace);
                    long now = Interlocked.Increment(ref done);
                    if (progress is not null && (now % stride == 0 || now == count))
                    {
                        lock (gate)
                        {
                            progress.Report(new(name, Volatile.Read(ref done), count));
                        }
                    }
                }
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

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
