using static Cmfpt.Solvers.Tests.Examples;

namespace Cmfpt.Solvers.Tests;

public class StripeTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_shared_sweep_sees_what_a_single_one_does(int direction)
    {
        Graph graph = Bands(370, 2, directed: true).Graph;
        var matrix = new WalkMatrix(graph, SweepOrder.Of(graph, leastInterleaved: 0), threads: 3);
        Assert.Equal(Enumerable.Range(0, matrix.Size), matrix.Order.Order());
        Assert.Equal(Swept(matrix.Stripes.Sweep, 1), Swept(matrix.Stripes.Sweep, 5));
        Assert.Equal(Swept(matrix.Stripes.SweepByColour, 1), Swept(matrix.Stripes.SweepByColour, 5));

        long[] Swept(Action<int, int, Action<Stripe>> sweep, int threads)
        {
            long[] values = new long[matrix.Size];
            sweep(threads, direction, stripe =>
            {
                for (int row = stripe.Start; row < stripe.End; row++)
                {
                    values[row] = row + matrix.Weights.ColumnsOf(row).ToArray().Sum(next => values[next] % 1_000_003);
                }
            });
            return values;
        }
    }

    [Fact]
    public void Two_stripes_of_an_interleaved_map_are_swept_at_once()
    {
        Graph graph = Bands(370, 2).Graph;
        Stripes stripes = new WalkMatrix(graph, SweepOrder.Of(graph, leastInterleaved: 0)).Stripes;
        using var both = new Barrier(2);
        int met = 0;
        stripes.Sweep(2, 1, stripe =>
        {
            if (stripe.Index is 3 or 4 && both.SignalAndWait(TimeSpan.FromMinutes(1)))
            {
                Interlocked.Increment(ref met);
            }
        });
        Assert.Equal(2, met);
    }

    [Theory]
    [InlineData(SolverKind.LanesIterative, false)]
    [InlineData(SolverKind.LanesIterative, true)]
    [InlineData(SolverKind.LanesMultilevel, false)]
    public void Threads_that_share_a_solve_change_no_bit(SolverKind solver, bool directed)
    {
        Example map = Bands(370, 2, spread: 0.3, directed);
        map = map with { Labels = [.. map.Labels.Select((band, node) => node % 7 == 0 ? 1 - band : band)] };
        var options = new AnalysisOptions { Solver = solver, Permutations = 0 };
        PassageResult alone = map.Analyse(options with { Threads = 1 });
        Assert.True(alone.IsCertified);
        Assert.Equal(Numbers(alone), Numbers(map.Analyse(options with { Threads = 3 })));
    }
}
