namespace Cmfpt.Studies;

/// <summary>Finds the systems that differ from the rest in a way that moves an index by itself.</summary>
public static class Confounds
{
    /// <summary>
    /// ⟨ξ⟩ falls about as the root of the areas' population, between Massachusetts' block groups and tracts as on a
    /// lattice summed in fours. So this ratio moves it by a fifth. Tracts in 51 of 52 large US metros are within it.
    /// </summary>
    private const double MostSizeRatio = 1.5;

    /// <summary>
    /// Of the people below any cut. Incomes a quarter higher move about twice as many, and Milwaukee's ⟨ξ⟩
    /// by a tenth.
    /// </summary>
    private const double MostShareGap = 0.05;

    /// <summary>The numbers of the systems without which all areas are alike in size, most unlike first.</summary>
    /// <param name="populations">Each system's <see cref="Baselines.MedianPopulation"/>. NaN is unlike none.</param>
    public static IReadOnlyList<int> UnlikeAreas(IReadOnlyList<double> populations)
    {
        ArgumentNullException.ThrowIfNull(populations);
        return Unlike(populations, (one, other) => Math.Abs(Math.Log(one / other)), Math.Log(MostSizeRatio));
    }

    /// <summary>The numbers of the systems without which all have like shares, most unlike first.</summary>
    /// <param name="sizes">Each system's classes in order, in any unit. Only lists of one length are compared.</param>
    public static IReadOnlyList<int> UnlikeShares(IReadOnlyList<IReadOnlyList<double>> sizes)
    {
        ArgumentNullException.ThrowIfNull(sizes);
        return Unlike(
            [.. sizes.Select(Cumulative)],
            (one, other) =>
                one.Length == other.Length ? one.Zip(other, (a, b) => Math.Abs(a - b)).DefaultIfEmpty().Max() : 0,
            MostShareGap
        );

        static double[] Cumulative(IReadOnlyList<double> own)
        {
            double whole = own.Sum(),
                below = 0;
            return [.. own.Select(size => (below += size) / whole)];
        }
    }

    /// <summary>Sets aside the system that is too far from the most others, until none is too far from any.</summary>
    private static List<int> Unlike<T>(IReadOnlyList<T> systems, Func<T, T, double> distance, double most)
    {
        Dictionary<int, double>[] far =
        [
            .. systems.Select(one =>
                systems.Select(other => distance(one, other)).Index().Where(gap => gap.Item > most).ToDictionary()
            ),
        ];
        List<int> unlike = [];
        while (far.Any(gaps => gaps.Count > 0))
        {
            int worst = far.Index().MaxBy(one => (one.Item.Count, one.Item.Values.Sum())).Index;
            unlike.Add(worst);
            far[worst].Clear();
            Array.ForEach(far, gaps => gaps.Remove(worst));
        }

        return unlike;
    }
}
