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
        where solver.IsAvailable && (solver.Kind != SolverKind.KeptFactor || HasSmallClasses(graph))
        select new Pairing(graph, solver.Kind);

    [ParamsSource(nameof(Pairings))]
    public Pairing Workload { get; set; } = null!;

    [GlobalSetup]
    public void Prepare() => network = Workloads.Labelled(Workload.Graph);

    [Benchmark(OperationsPerInvoke = Permutations)]
    public PassageResult Permutation() =>
        Workloads.Analyse(
            network,
            new()
            {
                Solver = Workload.Solver,
                Threads = 1,
                Permutations = Permutations,
            }
        );

    // A kept factor's cost is cubic in the class size: on the other graphs it would take minutes.
    private static bool HasSmallClasses(GraphKind graph) =>
        graph is GraphKind.Complete or GraphKind.SmallClasses or GraphKind.Social;

    public sealed record Pairing(GraphKind Graph, SolverKind Solver)
    {
        public override string ToString() => $"{Graph} {SolverInfo.NameOf(Solver)}";
    }
}
