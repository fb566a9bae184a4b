using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Cmfpt.Solvers;

namespace Cmfpt.Benchmarks;

/// <summary>
/// Sets the iterative solver on square lattices against a loop that moves the same vectors and does nothing else.
/// The solver's time covers a whole certified solve, but only the bytes of its steps are counted.
/// </summary>
internal static class Bandwidth
{
    private const int Repeats = 7;

    // A step reads 8 vectors and writes 5. The solver also reads two quads, two row starts and two weights.
    private const int VectorBytes = 13 * 64,
        MatrixBytes = (2 * 32) + (4 * 4);

    public static void Report(TextWriter output)
    {
        output.WriteLine(
            "| Nodes | Vectors, MB | Bare loop, GB/s | Solver, GB/s | Share |\n| ---: | ---: | ---: | ---: | ---: |"
        );
        foreach (int side in (int[])[100, 316, 1000])
        {
            int nodes = side * side;
            double bare = BareLoop(nodes),
                solver = Solver(side);
            output.WriteLine(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"| {nodes:N0} | {5 * 64e-6 * nodes:F0} | {bare / 1e9:F0} | {solver / 1e9:F0} | {100 * solver / bare:F0}% |"
                )
            );
        }
    }

    private static double Solver(int side)
    {
        var across = Enumerable
            .Range(0, side * side)
            .Where(node => (node + 1) % side != 0)
            .Select(node => (node, node + 1));
        var down = Enumerable.Range(0, side * (side - 1)).Select(node => (node, node + side));
        Graph lattice = Graph.FromEdges(across.Concat(down));
        using var shared = new SharedSolvers(new(new(lattice), isConnected: true, new() { Threads = 1 }, default), 1);
        using var solver = new BlockSolver(shared);
        var random = new SeededRandom(1, 16, 0);
        for (int node = 0; node < side * side; node++)
        {
            // Each lane has one node in 16 as a target.
            solver.Vectors.IsFixed[node] = (ushort)
                Enumerable.Range(0, Block.Lanes).Sum(lane => random.Next(16) == 0 ? 1 << lane : 0);
        }

        double seconds = Median(() => solver.Solve(new(SolverKind.LanesIterative, 0.9), Block.AllLanes, 1e-8));
        return (double)(VectorBytes + MatrixBytes) * side * side * solver.Iteration.Spent.Max() / seconds;
    }

    private static double BareLoop(int nodes)
    {
        const int Steps = 30;
        AlignedBuffer<Vector512<float>>[] vectors =
        [
            .. Enumerable.Range(0, 5).Select(_ => new AlignedBuffer<Vector512<float>>(nodes)),
        ];
        Array.ForEach(vectors, vector => vector.Span.Fill(Vector512.Create(0.5f)));
        double seconds = Median(() =>
        {
            for (int step = 0; step < Steps; step++)
            {
                Stream(vectors[0].Span, vectors[1].Span, vectors[2].Span, vectors[3].Span, vectors[4].Span);
            }
        });
        Array.ForEach(vectors, vector => vector.Dispose());
        return (double)VectorBytes * nodes * Steps / seconds;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Stream(
        Span<Vector512<float>> r,
        Span<Vector512<float>> p,
        Span<Vector512<float>> t,
        Span<Vector512<float>> e,
        Span<Vector512<float>> x
    )
    {
        for (int row = r.Length - 1; row >= 0; row--)
        {
            t[row] = (p[row] ^= r[row]) ^ e[row];
        }

        for (int row = 0; row < r.Length; row++)
        {
            x[row] ^= t[row];
            r[row] ^= t[row] ^= p[row] ^ e[row];
        }
    }

    private static double Median(Action action) =>
        Enumerable
            .Range(0, Repeats)
            .Select(_ =>
            {
                long start = Stopwatch.GetTimestamp();
                action();
                return Stopwatch.GetElapsedTime(start).TotalSeconds;
            })
            .Order()
            .ElementAt(Repeats / 2);
}
