namespace Cmfpt.Solvers;

/// <summary>
/// The control variates of one series: numbers that each labelling gives each class without a solve, and whose means
/// are known exactly. They come most telling first, since few samples can carry only a few.
/// </summary>
internal sealed class ControlSet
{
    /// <summary>The place of 1 / Σ visits among the controls. For class counts, the sized one follows it.</summary>
    public const int Reciprocal = 1;

    // Above so many nodes, 1 / Σ visits is as good as linear. The work is the graph's nodes times the class's.
    private const double MostForReciprocal = 100,
        MostReciprocalWork = 6e6;

    private static readonly Control[] ForClasses =
        [Control.Visits, Control.Reciprocal, Control.InnerFlow, Control.Inflow, Control.Echo, Control.InnerSteps],
        ForCounts =
        [
            Control.Size,
            Control.Reciprocal,
            Control.SizedReciprocal,
            Control.InverseSize,
            Control.Present,
            Control.Visits,
            Control.InnerFlow,
            Control.InnerSteps,
        ];

    private readonly Features features;
    private readonly Control[] controls;
    private readonly double[][] means;
    private readonly int[] reciprocalUpTo;
    private readonly int largestReciprocal;

    /// <param name="features">Those of the graph.</param>
    /// <param name="model">The series' model, whose placing decides which controls hold.</param>
    /// <param name="laws">For class counts, the law of each class's size; otherwise null.</param>
    /// <param name="sizes">The expected size of each class.</param>
    public ControlSet(Features features, NullModel model, SizeLaw[]? laws, double[] sizes)
    {
        (this.features, Laws) = (features, laws);
        controls = laws is null ? ForClasses : ForCounts;
        var (placing, isUniform) = (model.Placing, model.Placing == Placing.Exchangeable);
        bool hasReciprocals = features.HasReciprocal && placing != Placing.Marginal;
        double nodes = model.Nodes.Length;
        reciprocalUpTo =
        [
            .. sizes
                .Select((size, k) => laws?[k].Largest() ?? (int)size)
                .Select(most =>
                    hasReciprocals && most <= MostForReciprocal && most * nodes <= MostReciprocalWork ? most : 0
                ),
        ];

        // By matrix row: 1 where there is a class, and later each class's chances.
        double[] chances = LargeArrays.Unset<double>(features.Order.Length);
        bool[] hasClass = new bool[chances.Length];
        foreach (int node in model.Nodes)
        {
            hasClass[node] = true;
        }

        for (int row = 0; row < chances.Length; row++)
        {
            chances[row] = hasClass[features.Order[row]] ? 1 : 0;
        }

        var reciprocals = new Lazy<Reciprocals>(() => new(OnLabelled(features.Visits)));
        double[] bySize = isUniform && reciprocalUpTo.Max() > 0 ? reciprocals.Value.BySize(reciprocalUpTo.Max()) : [];
        var (allFlow, allSteps) = isUniform ? features.Joins.Paired(chances, features.Visits) : default;
        var (visits, inflow, echo) = (Mean(features.Visits), Mean(features.Inflow), Mean(features.Echo));
        means =
        [
            .. sizes
                .Select((_, target) => isUniform ? Uniform(target) : ByNode(target))
                .Select(mean => Array.ConvertAll(controls, mean.Invoke)),
        ];

        double Mean(double[] feature) => isUniform ? Dot(chances, feature, 1 / nodes) : 0;

        double ReciprocalOf(int size) => size < bySize.Length ? bySize[size] : 0;

        double OverSize(int target, Func<int, double> value) => laws?[target].Mean(value) ?? value((int)sizes[target]);

        double OfSize(int target, Control control) =>
            control switch
            {
                Control.Size => sizes[target],
                Control.InverseSize => OverSize(target, size => 1.0 / size),
                Control.Present => OverSize(target, _ => 1),
                _ => double.NaN,
            };

        Func<Control, double> Uniform(int target)
        {
            double both = OverSize(target, size => size * (size - 1.0)) / nodes / (nodes - 1);
            bool hasReciprocal = reciprocalUpTo[target] > 0;
            return control =>
                control switch
                {
                    Control.Visits => sizes[target] * visits,
                    Control.Inflow => sizes[target] * inflow,
                    Control.Echo => sizes[target] * echo,
                    Control.InnerFlow => both * allFlow,
                    Control.InnerSteps => both * allSteps,
                    Control.SizedReciprocal when hasReciprocal => OverSize(target, size => size * ReciprocalOf(size)),
                    Control.Reciprocal when hasReciprocal => OverSize(target, ReciprocalOf),
                    _ => OfSize(target, control),
                };
        }

        Func<Control, double> ByNode(int target)
        {
            model.Chances(target, features.Order, chances);
            var (flow, steps) =
                placing == Placing.Independent
                    ? features.Joins.Paired(chances, features.Visits)
                    : (double.NaN, double.NaN);
            var (plain, sized) =
                reciprocalUpTo[target] > 0 ? reciprocals.Value.OfDraws(OnLabelled(chances)) : (double.NaN, double.NaN);
            return control =>
                control switch
                {
                    Control.Visits => Dot(chances, features.Visits),
                    Control.Inflow => Dot(chances, features.Inflow),
                    Control.Echo => Dot(chances, features.Echo),
                    Control.InnerFlow => flow,
                    Control.InnerSteps => steps,
                    Control.Reciprocal => plain,
                    Control.SizedReciprocal => sized,
                    _ => OfSize(target, control),
                };
        }

        double[] OnLabelled(double[] values) => [.. values.Where((_, row) => hasClass[features.Order[row]])];

        largestReciprocal = placing == Placing.Independent ? int.MaxValue : reciprocalUpTo.Max();
    }

    public int Count => controls.Length;

    public SizeLaw[]? Laws { get; }

    /// <summary>NaN for a control that the series cannot use.</summary>
    public ReadOnlySpan<double> Means(int target) => means[target];

    /// <summary>The controls of a block, as [class][lane][control]. Those of an absent class are 0.</summary>
    public double[] Of(LabelBlock labels)
    {
        double[] sums = features.Sum(labels),
            values = new double[labels.Classes * Block.Lanes * Count];
        for (int at = 0; at < labels.Classes * Block.Lanes; at++)
        {
            ReadOnlySpan<double> sum = sums.AsSpan(at * Features.Count, Features.Count);
            double size = sum[(int)Control.Size],
                reciprocal = size <= largestReciprocal ? 1 / sum[(int)Control.Visits] : 0;
            for (int k = 0; k < Count && size > 0; k++)
            {
                values[(at * Count) + k] = controls[k] switch
                {
                    Control.InverseSize => 1 / size,
                    Control.Present => 1,
                    Control.Reciprocal => reciprocal,
                    Control.SizedReciprocal => reciprocal * size,
                    var summed => sum[(int)summed],
                };
            }
        }

        return values;
    }

    private static double Dot(double[] left, double[] right, double scale = 1)
    {
        CompensatedSum sum = default;
        for (int k = 0; k < right.Length; k++)
        {
            sum.Add(left[k] * scale * right[k]);
        }

        return sum.Value;
    }
}
