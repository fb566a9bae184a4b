using BenchmarkDotNet.Attributes;
using Cmfpt.Solvers;

namespace Cmfpt.Benchmarks;

/// <summary>The default solver on one thread and on two. Figures are per permutation, set-up included.</summary>
public class ThreadBenchmarks
{
    private const int Permutations = 1024;

    private Network network = null!;

    [ParamsAllValues]
    public GraphKind Graph { get; set; }

    [GlobalSetup]
    public void Prepare() => network = Workloads.Labelled(Graph);

    [Benchmark(Baseline = true, OperationsPerInvoke = Permutations)]
    public PassageResult OneThread() => Workloads.Analyse(network, new() { Threads = 1, Permutations = Permutations });

    [Benchmark(OperationsPerInvoke = Permutations)]
    public PassageResult TwoThreads() => Workloads.Analyse(network, new() { Threads = 2, Permutations = Permutations });
}
