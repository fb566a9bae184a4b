namespace Cmfpt.Studies;

/// <summary>A sampled value. NaN is undefined.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">Its standard error from sampling; zero where nothing was sampled.</param>
public readonly record struct Estimate(double Value, double StandardError);
