namespace Cmfpt.Solvers;

/// <summary>One worker's settings and step counts for each lane, which say when a lane has stalled.</summary>
/// <param name="limit">The most products per lane. It is costly to work out, so it is asked only of slow lanes.</param>
/// <param name="cancellation">Checked at every step.</param>
internal sealed class IterationControl(Func<int> limit, CancellationToken cancellation)
{
    /// <summary>The products that any lane may take.</summary>
    public const int Free = 80;

    public int[] Spent { get; } = new int[Block.Lanes];

    /// <summary>Each lane's θ in <see cref="IncompleteFactor{TLanes, T}"/>.</summary>
    public double[] Relaxation { get; } = new double[Block.Lanes];

    /// <summary>The most products that each lane may take, whatever the limit.</summary>
    public int[] Budget { get; } = [.. Enumerable.Repeat(int.MaxValue, Block.Lanes)];

    public void Reset() => Array.Clear(Spent);

    /// <summary>Charges the lanes for a step.</summary>
    /// <returns>Those of them that have run out.</returns>
    public int Spend(int lanes, int products)
    {
        cancellation.ThrowIfCancellationRequested();
        int exhausted = 0;
        foreach (int lane in Block.Each(lanes))
        {
            Spent[lane] += products;
            exhausted |= Spent[lane] > Budget[lane] || (Spent[lane] > Free && Spent[lane] > limit()) ? 1 << lane : 0;
        }

        return exhausted;
    }
}
