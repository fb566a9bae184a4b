using System.Globalization;
using System.Text;

namespace Cmfpt.Runner.Tests;

public class ShortestDoubleTests
{
    private const int Draws = 1_000_000;

    private readonly Random random = new(1);

    [Fact]
    public void Any_bits_give_the_text_of_dotnet() =>
        Check(Draw(() => Math.ScaleB(1 + random.NextDouble(), random.Next(-36, 54))));

    [Fact]
    public void So_do_short_decimals_and_ratios() =>
        Check(
            Draw(() => random.NextInt64(1L << random.Next(1, 57)) / Math.Pow(10, random.Next(23)))
                .Concat(Draw(() => random.Next(1000) / (1.0 + random.Next(1000))))
        );

    // Few bits put a value on a multiple of ten, or halfway between two candidates.
    [Fact]
    public void So_do_short_binary_fractions() =>
        Check(Draw(() => Math.ScaleB(random.NextInt64(1L << random.Next(1, 54)), -random.Next(60))));

    [Fact]
    public void So_do_the_edges_and_their_neighbours()
    {
        double[] edges =
        [
            0,
            1.2e-10,
            double.MaxValue,
            double.NaN,
            .. Enumerable.Range(-1074, 2098).Select(power => Math.ScaleB(1, power)),
            .. Enumerable.Range(-323, 632).Select(power => double.Parse($"1e{power}", CultureInfo.InvariantCulture)),
        ];

        Check(edges.SelectMany(edge => new[] { Math.BitDecrement(edge), edge, Math.BitIncrement(edge), -edge }));
    }

    private static IEnumerable<double> Draw(Func<double> next) => Enumerable.Range(0, Draws).Select(_ => next());

    private static void Check(IEnumerable<double> values)
    {
        byte[] text = new byte[ShortestDouble.Room];
        foreach (double value in values)
        {
            string written = Encoding.UTF8.GetString(text, 0, ShortestDouble.Write(value, text));
            if (value.ToString(CultureInfo.InvariantCulture) is var expected && written != expected)
            {
                Assert.Equal(expected, written);
            }
        }
    }
}
