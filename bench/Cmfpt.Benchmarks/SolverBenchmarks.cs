using BenchmarkDotNet.Attributes;
using Cmfpt.Solvers;

namespace Cmfpt.Benchmarks;

/// <summary>Each available solver on each kind of graph, on one thread. Figures are per permutation, set-up included.</summary>
public class SolverBenchmarks
{
    private const int Permutations = 64;

    private Network network = null!;

    public static IEnumerable<Pairing> Pairings =>
        from graph in Enum.GetValues<GraphKind>()
        from solver in SolverInfo.List()
        where solver.IsAvailable
        select new Pairing(graph, solver.Kind);

    [ParamsSource(nameof(Pairings))]
    public Pairing Run { get; set; } = null!;

    [GlobalSetup]
    public void Prepare() => network = Workloads.Labelled(Run.Graph);

    [Benchmark(OperationsPerInvoke = Permutations)]
    public PassageResult Permutation() =>
        Workloads.Analyse(network, new() { Solver = Run.Solver, Threads = 1, Permutations = Permutations });

    public sealed record Pairing(GraphKind Graph, SolverKind Solver)
    {
        public override string ToString() => $"{Graph} {SolverInfo.NameOf(Solver)}";
    }
}
