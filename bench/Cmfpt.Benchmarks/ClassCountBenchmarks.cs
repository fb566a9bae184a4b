using BenchmarkDotNet.Attributes;
using Cmfpt.Solvers;

namespace Cmfpt.Benchmarks;

/// <summary>
/// A whole analysis of a city with class counts, with as many permutations as realisations. The two sample sizes show
/// what each further sample costs in time and allocation.
/// </summary>
public class ClassCountBenchmarks
{
    private Network network = null!;

    [Params(128, 1024)]
    public int Realisations { get; set; }

    [Params(1, 2)]
    public int Threads { get; set; }

    [GlobalSetup]
    public void Prepare() => network = Workloads.Counted();

    [Benchmark]
    public PassageResult Analysis() =>
        Workloads.Analyse(
            network,
            new()
            {
                Realisations = Realisations,
                Permutations = Realisations,
                Threads = Threads,
            }
        );
}
