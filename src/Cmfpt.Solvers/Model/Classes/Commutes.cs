namespace Cmfpt.Solvers;

/// <summary>What a daytime population was made from.</summary>
/// <param name="Residents">m: who lives on each node.</param>
/// <param name="Flows">ω: the people who go from the node of a row to work on that of a column.</param>
internal sealed record Commutes(ClassCounts Residents, SparseRows Flows)
{
    /// <summary>
    /// As [home j][place i], the share of those on i by day who live on j. It turns the residents' shares into those
    /// of the day, and stays the same when they are shuffled.
    /// </summary>
    public SparseRows Presence => field ??= FindPresence();

    /// <summary>m̃_iα = m_iα + Σ_j ω_ji m_jα / Σ_β m_jβ, as [node][class].</summary>
    public double[] Population()
    {
        int classes = Residents.Names.Count;
        double[] present = new double[Flows.Size * classes];
        for (int home = 0; home < Flows.Size; home++)
        {
            for (int index = 0; index < classes; index++)
            {
                present[(home * classes) + index] += Residents.Counts(home)[index];
                double share = Residents.Share(home, index);
                for (int entry = Flows.Starts[home]; entry < Flows.Starts[home + 1]; entry++)
                {
                    present[(Flows.Columns[entry] * classes) + index] += Flows.Values[entry] * share;
                }
            }
        }

        return present;
    }

    private SparseRows FindPresence()
    {
        int[] starts = new int[Flows.Size + 1];
        List<int> places = [];
        List<double> people = [];
        for (int home = 0; home < Flows.Size; starts[++home] = places.Count)
        {
            if (Residents.Total(home) > 0)
            {
                int at = Flows.ColumnsOf(home).BinarySearch(home),
                    own = places.Count + (at < 0 ? ~at : at);
                places.AddRange(Flows.ColumnsOf(home));
                people.AddRange(Flows.ValuesOf(home));
                if (at < 0)
                {
                    places.Insert(own, home);
                    people.Insert(own, 0);
                }

                people[own] += Residents.Total(home);
            }
        }

        double[] totals = new double[Flows.Size];
        foreach (var (place, count) in places.Zip(people))
        {
            totals[place] += count;
        }

        return new(starts, [.. places], [.. places.Zip(people, (place, count) => count / totals[place])]);
    }
}
