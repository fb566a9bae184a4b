using Cmfpt.Solvers;

namespace Cmfpt.Studies;

/// <summary>
/// A party's enclosure, 1 + (τ̃ − 1) / f, with τ̃ its time to the other party and f = n / N its share of the two
/// parties' members. Where everyone is joined to everyone else, by a within a party and b across,
/// τ̃ = 1 + (a / b − 1)(n − 1) / (N − 1). So the enclosure is nearly a / b, whatever f is. On maps it is not.
/// </summary>
/// <remarks>
/// There a walker crosses with one chance p at each step, so a horizon H turns its time 1 / p into
/// τ = 1 / (p + (1 − p) / H). That is undone first, for τ and for its null mean.
/// </remarks>
internal sealed class Enclosure(PassageResult result, Polarisation parties)
{
    private readonly int majority = result.Tau.IndexOf(parties.Majority),
        minority = result.Tau.IndexOf(parties.Minority);

    private double Members => result.ClassSizes[majority] + result.ClassSizes[minority];

    /// <summary>The majority's over the minority's, with the error of the shuffles.</summary>
    public Estimate Ratio() => new(Ratio(result.TauNormalised), result.StandardErrorOf(Ratio));

    /// <summary>The same, given τ̃ from the majority and τ̃ back.</summary>
    public double Ratio(double there, double back) =>
        EndlessRatio(Endless(majority, minority, there), Endless(minority, majority, back));

    /// <summary>The ratio if both parties had one a / b, that which gives their polarisation.</summary>
    public double EvenRatio()
    {
        double index = Polarisation.IndexOf(Observed(majority, minority), Observed(minority, majority)),
            step = 2 * (index - 1) / (Members - 2);
        return EndlessRatio(Even(majority), Even(minority));

        double Observed(int from, int to) => Endless(from, to, result.TauNormalised[from, to]);

        double Even(int party) => 1 + (step * (result.ClassSizes[party] - 1));
    }

    /// <summary>The τ̃ that a walker would have if it never gave up. Undefined if it never arrives.</summary>
    private double Endless(int from, int to, double normalised) =>
        result.Horizon is not { } horizon ? normalised
        : result.TauNull[from, to] is var usual && normalised * usual < horizon * (1 - (2 * result.ErrorBound))
            ? normalised * (horizon - usual) / (horizon - (normalised * usual))
        : double.NaN;

    private double EndlessRatio(double there, double back)
    {
        (double larger, double smaller) = (Of(majority, there), Of(minority, back));
        return larger > 0 && smaller > 0 ? larger / smaller : double.NaN;
    }

    private double Ratio(ClassMatrix tau) => Ratio(tau[majority, minority], tau[minority, majority]);

    private double Of(int party, double time) => 1 + ((time - 1) * Members / result.ClassSizes[party]);
}
