using Cmfpt.Solvers;
using MathNet.Numerics.Statistics;

namespace Cmfpt.Studies.Tests;

public class SweepStudyTests
{
    private static readonly SweepOptions Coarse = new()
    {
        Size = 16,
        Sigmas = [2, 1000],
        Ratios = [0.1, 0.9],
        Colourings = 30,
    };
    private static readonly AnalysisOptions Quick = new() { Permutations = 200 };

    [Fact]
    public void A_wide_Gaussian_is_the_null_model_and_a_narrow_one_encloses_the_majority()
    {
        IReadOnlyList<SweepPoint> points = SweepStudy.Analyse(Coarse, Quick).Points;

        Assert.Equal(
            [(2, 0.1), (1000, 0.1), (2, 0.9), (1000, 0.9)],
            points.Select(point => (point.Sigma, point.Ratio))
        );
        Assert.All([points[1], points[3]], point =>
            Assert.All([point.BlackToWhite, point.WhiteToBlack, point.Asymmetry], value => Small.Agrees(1, value))
        );
        Assert.InRange(points[0].Asymmetry.Value, 0, 0.7);
        Assert.InRange(points[2].Asymmetry.Value, 1.5, 10);
    }

    [Fact]
    public void One_colouring_gives_what_a_plain_analysis_of_that_lattice_gives()
    {
        SweepPoint point = SweepStudy
            .Analyse(Coarse with { Sigmas = [5, 3], Ratios = [0.3], Colourings = 1 }, Quick)
            .Points[1];
        ClassMatrix plain = PassageTimes.Analyse(Small.Of(Lattices.Gaussian(16, 3, 0.3)), Quick).TauNormalised;

        // The two null models shuffle different starting labellings, so they differ by their sampling error.
        Near.Equal(plain["black", "white"], point.BlackToWhite.Value, 0.02);
        Near.Equal(plain["black", "white"] / plain["white", "black"], point.Asymmetry.Value, 0.04);
        Assert.True(double.IsNaN(point.Asymmetry.StandardError));
    }

    [Fact]
    public void The_standard_error_matches_the_scatter_among_seeds()
    {
        var sweep = new SweepOptions
        {
            Size = 8,
            Sigmas = [2],
            Ratios = [0.3],
            Colourings = 10,
        };
        Estimate[] values =
        [
            .. Enumerable
                .Range(1, 40)
                .Select(seed => SweepStudy.Analyse(sweep, Quick with { Seed = (ulong)seed }).Points[0].Asymmetry),
        ];

        Assert.InRange(
            values.Select(one => one.Value).StandardDeviation() / values.Average(one => one.StandardError),
            0.65,
            1.4
        );
    }

    [Fact]
    public void Threads_do_not_change_the_numbers()
    {
        Assert.Equal(On(1), On(7));

        static Estimate[] On(int threads) =>
            [
                .. SweepStudy
                    .Analyse(Coarse with { Colourings = 4 }, Quick with { Threads = threads })
                    .Points.Select(point => point.Asymmetry),
            ];
    }

    [Fact]
    public void A_bad_point_is_refused_before_any_work()
    {
        var listener = new Listener(_ => Assert.Fail("Work began."));

        Assert.Throws<InvalidInputException>(() =>
            SweepStudy.Analyse(Coarse with { Ratios = [0.5, 1] }, Quick, listener)
        );
    }
}
