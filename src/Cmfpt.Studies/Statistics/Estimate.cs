namespace Cmfpt.Studies;

/// <summary>A sampled value. NaN is undefined.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">Its standard error from sampling; zero where nothing was sampled.</param>
public readonly record struct Estimate(double Value, double StandardError)
{
    /// <summary>The standard errors on each side of a 95% interval.</summary>
    private const double Reach = 1.96;

    /// <summary>The same value with an independent error added in quadrature, such as that of a survey.</summary>
    public Estimate WithError(double independent) => new(Value, double.Hypot(StandardError, independent));

    /// <summary>The 95% interval: the value ± 1.96 standard errors.</summary>
    public (double Low, double High) Interval() => (Value - (Reach * StandardError), Value + (Reach * StandardError));
}
