namespace Cmfpt.Solvers;

/// <summary>One worker's settings and step counts for each lane, which say when a lane has stalled.</summary>
/// <param name="free">The products that any lane may take.</param>
/// <param name="limit">The most products per lane. It is costly to work out, so it is asked only of slow lanes.</param>
/// <param name="cancellation">Checked at every step.</param>
internal sealed class IterationControl(int free, Func<int> limit, CancellationToken cancellation)
{
    // The products that each lane took over its first round, and those that its rivals leave it for that.
    private readonly int[] firstRounds = new int[Block.Lanes],
        deadlines = new int[Block.Lanes];

    public int[] Spent { get; } = new int[Block.Lanes];

    /// <summary>Each lane's θ in <see cref="IncompleteFactor{TLanes, T}"/>.</summary>
    public double[] Relaxation { get; } = new double[Block.Lanes];

    /// <summary>The most products that each lane may take, whatever the limit.</summary>
    public int[] Budget { get; } = [.. Enumerable.Repeat(int.MaxValue, Block.Lanes)];

    /// <summary>In a trial, the lanes that race each other, in runs of so many. Otherwise 0.</summary>
    public int Rivals { get; set; }

    public void Reset()
    {
        Array.Clear(Spent);
        Array.Fill(firstRounds, int.MaxValue);
        Array.Fill(deadlines, int.MaxValue);
    }

    /// <summary>A lane has reached the goal of a round.</summary>
    public void Finish(int lane)
    {
        int steps = firstRounds[lane] = Math.Min(firstRounds[lane], Spent[lane]);
        for (int rival = 0; rival < Block.Lanes && Rivals > 0; rival++)
        {
            deadlines[rival] =
                rival / Rivals == lane / Rivals
                    ? Math.Min(deadlines[rival], steps + 2 + (steps / 4))
                    : deadlines[rival];
        }
    }

    /// <summary>
    /// Whether a lane's first round took much longer than a rival's. Once all have run, that does not depend on which
    /// ran side by side.
    /// </summary>
    public bool IsBeaten(int lane) => Math.Min(firstRounds[lane], Spent[lane]) > deadlines[lane];

    /// <summary>Charges the lanes for a step.</summary>
    /// <returns>Those of them that have run out.</returns>
    public int Spend(int lanes, int products)
    {
        cancellation.ThrowIfCancellationRequested();
        int exhausted = 0;
        foreach (int lane in Block.Each(lanes))
        {
            Spent[lane] += products;
            bool isOut = Spent[lane] > Budget[lane] || IsBeaten(lane) || (Spent[lane] > free && Spent[lane] > limit());
            exhausted |= isOut ? 1 << lane : 0;
        }

        return exhausted;
    }
}
