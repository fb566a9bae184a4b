namespace Cmfpt.Studies;

/// <summary>
/// Tests whether any of several groups differ, by Σ w (m − m̄)² over the groups' means m, where m̄ is their mean with
/// the weights w. Between units w is a group's size over its variance, as in Welch's analysis of variance. Within
/// units, or if a group has one unit, w is its size.
/// </summary>
internal static class OmnibusTest
{
    /// <param name="blocks">The values that may change groups: all together, or those of each unit.</param>
    /// <param name="design">Between or within.</param>
    /// <param name="most">The most arrangements to go through.</param>
    /// <param name="seed">Of those, if they are sampled.</param>
    /// <param name="cancellation">Stops it.</param>
    public static GroupTest Of(
        (int Group, double Value)[][] blocks,
        GroupDesign design,
        int most,
        ulong seed,
        CancellationToken cancellation
    )
    {
        (int Group, double Value)[] cells = [.. blocks.SelectMany(block => block)];
        double[] values =
        [
            .. from block in blocks
            let mean = block.Average(cell => cell.Value)
            from cell in block
            select cell.Value - mean,
        ];
        double scale = ShiftTest.Spread(values, cells.Select(cell => cell.Value));
        values = Array.ConvertAll(values, value => value / scale);
        int[] sizes = [.. cells.CountBy(cell => cell.Group).OrderBy(group => group.Key).Select(group => group.Value)];
        bool studentises = design == GroupDesign.Between && sizes.Min() > 1;
        var arrangements = new Arrangements(
            Array.ConvertAll(blocks, block => Array.ConvertAll(block, cell => cell.Group)),
            most,
            seed
        );
        return GroupTest.Of(design, arrangements.Select(Statistic, cancellation), arrangements.AreAll);

        double Statistic(int[] labels)
        {
            double[] means = new double[sizes.Length],
                squares = new double[sizes.Length];
            for (int cell = 0; cell < labels.Length; cell++)
            {
                means[labels[cell]] += values[cell] / sizes[labels[cell]];
            }

            for (int cell = 0; cell < labels.Length; cell++)
            {
                squares[labels[cell]] += (values[cell] - means[labels[cell]]) * (values[cell] - means[labels[cell]]);
            }

            double[] weights =
            [
                .. sizes.Zip(squares, (size, sum) => studentises ? size / Math.Max(sum / (size - 1), 1e-12) : size),
            ];
            double centre = weights.Zip(means, (weight, mean) => weight * mean).Sum() / weights.Sum();
            return weights.Zip(means, (weight, mean) => weight * (mean - centre) * (mean - centre)).Sum();
        }
    }
}
