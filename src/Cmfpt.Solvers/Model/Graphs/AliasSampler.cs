using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// Draws a walker's next step in constant time, by Walker's alias method. Safe to share among threads.
/// </summary>
public sealed class AliasSampler
{
    private readonly int[] starts;
    private readonly Slot[] slots;

    /// <summary>Builds the table of every node.</summary>
    public AliasSampler(Graph graph)
    {
        ArgumentNullException.ThrowIfNull(graph);
        starts = graph.Rows.Starts;
        slots = new Slot[graph.Rows.EntryCount];
        Stack<int> under = new(),
            over = new();
        for (int node = 0; node < graph.NodeCount; node++)
        {
            Span<Slot> row = slots.AsSpan(starts[node]..starts[node + 1]);
            double strength = graph.Strength(node);
            for (int k = 0; k < row.Length; k++)
            {
                int neighbour = graph.Neighbours(node)[k];
                row[k] = new Slot(graph.Weights(node)[k] / strength * row.Length, neighbour, neighbour);
                (row[k].Threshold < 1 ? under : over).Push(k);
            }

            // Each slot under its share is filled up from one that is over.
            while (under.TryPop(out int small) && over.TryPop(out int large))
            {
                row[small].Alias = row[large].Own;
                row[large].Threshold -= 1 - row[small].Threshold;
                (row[large].Threshold < 1 ? under : over).Push(large);
            }

            under.Clear();
            over.Clear();
        }
    }

    /// <summary>A neighbour j of <paramref name="node"/>, with probability w_ij / s_i; −1 at a dead end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Step(int node, SeededRandom random)
    {
        int start = starts[node],
            degree = starts[node + 1] - start;
        if (degree == 0)
        {
            return -1;
        }

        double position = random.NextDouble() * degree;
        int whole = Math.Min((int)position, degree - 1);
        Slot slot = slots[start + whole];
        return position - whole < slot.Threshold ? slot.Own : slot.Alias;
    }

    private record struct Slot(double Threshold, int Own, int Alias);
}
