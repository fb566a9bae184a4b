using Cmfpt.Solvers;

namespace Cmfpt.Studies;

/// <summary>
/// A party's enclosure, 1 + (τ̃ − 1) / f, with τ̃ its time to the other party and f = n / N its share of the two
/// parties' members. Where everyone is joined to everyone else, by a within a party and b across,
/// τ̃ = 1 + (a / b − 1)(n − 1) / (N − 1). So the enclosure is nearly a / b, whatever f is. On maps it is not.
/// </summary>
internal sealed class Enclosure(PassageResult result, Polarisation parties)
{
    private readonly int majority = result.Tau.IndexOf(parties.Majority),
        minority = result.Tau.IndexOf(parties.Minority);

    private double Members => result.ClassSizes[majority] + result.ClassSizes[minority];

    /// <summary>The majority's over the minority's, with the error of the shuffles.</summary>
    public Estimate Ratio() => new(Ratio(result.TauNormalised), result.StandardErrorOf(Ratio));

    /// <summary>The same, given τ̃ from the majority and τ̃ back.</summary>
    public double Ratio(double there, double back)
    {
        (double larger, double smaller) = (Of(majority, there), Of(minority, back));
        return larger > 0 && smaller > 0 ? larger / smaller : double.NaN;
    }

    /// <summary>The ratio if both parties had one a / b, that which gives their polarisation.</summary>
    public double EvenRatio()
    {
        double step = 2 * (parties.Index.Value - 1) / (Members - 2);
        return Ratio(1 + (step * (result.ClassSizes[majority] - 1)), 1 + (step * (result.ClassSizes[minority] - 1)));
    }

    private double Ratio(ClassMatrix tau) => Ratio(tau[majority, minority], tau[minority, majority]);

    private double Of(int party, double time) => 1 + ((time - 1) * Members / result.ClassSizes[party]);
}
