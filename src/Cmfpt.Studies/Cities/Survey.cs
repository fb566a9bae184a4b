using Cmfpt.Solvers;
using static Cmfpt.Wording;

namespace Cmfpt.Studies;

/// <summary>
/// Counts that were estimated from a sample, and their bootstrap. An area of t people gave n = t / W responses, and a
/// resample draws n anew from the multinomial of its shares.
/// </summary>
public sealed class Survey
{
    /// <summary>With fewer, a standard error is itself uncertain by over a quarter.</summary>
    public const int FewestResamples = 10;

    /// <summary>An area with more responses is drawn from this many, and its deviations are scaled to suit.</summary>
    private const int MostDraws = 2000;

    /// <summary>Describes a survey.</summary>
    /// <param name="people">The counts as they were published: before any quantiles are cut or workers added.</param>
    /// <param name="peoplePerResponse">W, in the unit of the counts. It is about 16 in five years of the ACS.</param>
    /// <exception cref="InvalidInputException">The counts are shares, or W is under 1 or too large.</exception>
    public Survey(ClassCounts people, double peoplePerResponse)
    {
        ArgumentNullException.ThrowIfNull(people);
        Require.Between(1, 1e12, peoplePerResponse, "The number of people per response");
        if (people.LooksLikeShares)
        {
            throw new InvalidInputException(
                "The counts look like shares, as they add up to 1 or to 100 on every node. A survey's error depends on "
                    + "the number of its responses, so give numbers of people or households."
            );
        }

        double[] totals = [.. Enumerable.Range(0, people.NodeCount).Select(people.Total).Where(total => total > 0)];
        if (2 * totals.Count(total => total < peoplePerResponse) > totals.Length)
        {
            throw new InvalidInputException(
                Text($"Most areas hold fewer than the {peoplePerResponse:#,0.###} whom one response stands for. ")
                    + "Give both in the same unit, such as households."
            );
        }

        (People, PeoplePerResponse) = (people, peoplePerResponse);
    }

    /// <summary>The counts.</summary>
    public ClassCounts People { get; }

    /// <summary>W.</summary>
    public double PeoplePerResponse { get; }

    /// <summary>The counts that another such survey might have found. Each area keeps its total.</summary>
    /// <param name="seed">With <paramref name="index"/>, all that the draw depends on.</param>
    /// <param name="index">The number of the resample.</param>
    public ClassCounts Resample(ulong seed, int index)
    {
        var random = new SeededRandom(seed, Streams.Survey, index);
        int classes = People.Names.Count;
        double[] drawn = new double[People.NodeCount * classes];
        for (int node = 0; node < People.NodeCount; node++)
        {
            if (People.Total(node) > 0)
            {
                Draw(People.Counts(node), People.Total(node), random, drawn.AsSpan(node * classes, classes));
            }
        }

        return ClassCounts.FromRows(drawn, People.Names);
    }

    private void Draw(ReadOnlySpan<double> counts, double total, SeededRandom random, Span<double> drawn)
    {
        double responses = Math.Max(1, Math.Round(total / PeoplePerResponse));
        int draws = (int)Math.Min(responses, MostDraws),
            last = counts.LastIndexOfAnyExcept(0.0);
        for (int draw = 0; draw < draws; draw++)
        {
            int chosen = 0;
            for (double rest = random.NextDouble() * total; chosen < last && rest >= counts[chosen]; chosen++)
            {
                rest -= counts[chosen];
            }

            drawn[chosen]++;
        }

        // A multinomial's deviations go as 1 / √n.
        double scale = Math.Sqrt(draws / responses);
        for (int index = 0; index < drawn.Length; index++)
        {
            drawn[index] = (scale * total * drawn[index] / draws) + ((1 - scale) * counts[index]);
        }
    }
}
