using Cmfpt.Solvers;
using MathNet.Numerics.Statistics;
using static Cmfpt.Studies.Lattices;
using static Cmfpt.Wording;

namespace Cmfpt.Studies;

/// <summary>Sweeps the Gaussian two-class model over σ and r.</summary>
public static class SweepStudy
{
    /// <summary>Finds τ̃ both ways at every point.</summary>
    /// <remarks>The null model depends on r alone, so it is sampled once for all σ and colourings.</remarks>
    /// <exception cref="InvalidInputException">An option cannot be used.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static SweepResult Analyse(
        SweepOptions? sweep = null,
        AnalysisOptions? options = null,
        IProgress<StudyProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        Require.NullModel(options ??= new(), "A phase diagram");
        Grid grid = Check(sweep ??= new());
        int threads = Math.Max(1, options.Threads ?? Environment.ProcessorCount);

        // Colourings run side by side, each on one thread.
        AnalysisOptions observedOnly = options with { Permutations = 0, Precision = null, Threads = 1 };
        List<SweepPoint> points = [];
        List<Solved> all = [];
        int permutations = 0;
        foreach (double ratio in sweep.Ratios)
        {
            Lattice[] examples =
            [
                .. sweep.Sigmas.Select(sigma => GaussianModel.Draw(grid, sigma, ratio, options.Seed, 0)),
            ];
            PassageResult reference = new Stage(Text($"r = {ratio}, null model"), progress, cancellation).Analyse(
                Network.Prepare(grid.Graph, examples[0].Classes),
                options
            );
            permutations = Math.Max(permutations, reference.Permutations);

            var solved = new Solved[examples.Length * sweep.Colourings];
            var stage = new Stage(Text($"r = {ratio}, colourings"), progress, cancellation);
            stage.Run(
                solved.Length,
                threads,
                () => solved,
                (job, into) =>
                {
                    var (point, colouring) = Math.DivRem((int)job, sweep.Colourings);
                    Lattice lattice = GaussianModel.Draw(grid, sweep.Sigmas[point], ratio, options.Seed, colouring);
                    into[job] = new(
                        PassageTimes.Analyse(grid.Graph, lattice.Classes, observedOnly, null, cancellation)
                    );
                }
            );
            points.AddRange(
                solved
                    .Chunk(sweep.Colourings)
                    .Select(
                        (colourings, point) => Point(sweep.Sigmas[point], ratio, examples[point], colourings, reference)
                    )
            );
            all.AddRange([new(reference), .. solved]);
        }

        return new()
        {
            Options = sweep,
            Points = points,
            Permutations = permutations,
            Seed = options.Seed,
            Horizon = options.Horizon,
            ErrorBound = all.Max(one => one.ErrorBound),
            IsCertified = all.TrueForAll(one => one.IsCertified),
            Solvers = [.. all.SelectMany(one => one.Solvers).Distinct().Order()],
            Warnings = [.. all.SelectMany(one => one.Warnings).Distinct()],
        };
    }

    private static Grid Check(SweepOptions sweep)
    {
        Require.Between(1, 1000, sweep.Sigmas.Count, "The number of sigmas");
        Require.Between(1, 1000, sweep.Ratios.Count, "The number of ratios");
        Require.Between(1, 100_000, sweep.Colourings, "The number of colourings");
        var grid = new Grid(sweep.Size, sweep.Size);
        sweep.Sigmas.ToList().ForEach(GaussianModel.CheckSigma);
        sweep.Ratios.ToList().ForEach(ratio => GaussianModel.BlackNodes(grid, ratio));
        return grid;
    }

    private static SweepPoint Point(
        double sigma,
        double ratio,
        Lattice example,
        Solved[] colourings,
        PassageResult reference
    )
    {
        double[] outward = Array.ConvertAll(colourings, one => one.Tau[Black, White] / reference.TauNull[Black, White]);
        double[] inward = Array.ConvertAll(colourings, one => one.Tau[White, Black] / reference.TauNull[White, Black]);
        double x = outward.Mean(),
            y = inward.Mean();
        return new()
        {
            Sigma = sigma,
            Ratio = ratio,
            Example = example,
            BlackToWhite = WithError(x, outward.Select(value => value / x), tau => tau[Black, White]),
            WhiteToBlack = WithError(y, inward.Select(value => value / y), tau => tau[White, Black]),
            Asymmetry = WithError(x / y, outward.Zip(inward, (a, b) => (a / x) - (b / y)), tau =>
                tau[Black, White] / tau[White, Black]
            ),
        };

        // To first order, the relative errors of the colourings and of the null add in quadrature.
        Estimate WithError(double value, IEnumerable<double> relative, Func<ClassMatrix, double> index) =>
            new(
                value,
                value
                    * double.Hypot(
                        relative.StandardDeviation() / Math.Sqrt(colourings.Length),
                        reference.StandardErrorOf(index) / index(reference.TauNormalised)
                    )
            );
    }

    /// <summary>What is kept of an analysis, without its node times.</summary>
    private sealed class Solved(PassageResult result)
    {
        public ClassMatrix Tau { get; } = result.Tau;

        public double ErrorBound { get; } = result.ErrorBound;

        public bool IsCertified { get; } = result.IsCertified;

        public IReadOnlyList<SolverKind> Solvers { get; } = result.Solvers;

        public IReadOnlyList<AnalysisWarning> Warnings { get; } = result.Warnings;
    }
}
