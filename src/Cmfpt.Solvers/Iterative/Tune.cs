namespace Cmfpt.Solvers.Iterative;
internal static class Tune
{
    public static readonly double RoundLimit = Get("ROUND", 1e-5);
    public static double Get(string name, double value) => Environment.GetEnvironmentVariable(name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;
}
