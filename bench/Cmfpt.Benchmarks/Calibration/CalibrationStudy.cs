namespace Cmfpt.Benchmarks;

/// <summary>Prints the tables of docs/calibration.md.</summary>
internal static class CalibrationStudy
{
    private const int DataSets = 1000,
        Runs = 400,
        LongRun = 400_000;

    /// <param name="seed">Decides the graphs, the classes and every run.</param>
    /// <param name="part">"levels" or "coverage"; anything else for both.</param>
    /// <param name="graph">Part of the names of the graphs to run; null for all.</param>
    public static void Run(ulong seed, string? part, string? graph)
    {
        Scenario[] scenarios =
        [
            .. Scenario.All(seed).Where(one => one.Name.Contains(graph ?? "", StringComparison.Ordinal)),
        ];
        if (part != "coverage")
        {
            Header("Graph", "One pair", "`p_global`", "One node", "Any node's q", "`xi_p`");
            foreach (Scenario scenario in scenarios)
            {
                var (pair, global, node, any, xi) = Levels.Of(scenario, DataSets, 399, seed);
                Row(scenario.Name, pair, global, node, any, xi);
            }
        }

        if (part != "levels")
        {
            Header(
                "Graph",
                "τ̃",
                "Worst entry",
                "Flagged",
                "Polarisation",
                "`xi_debiased`",
                "τ̃ at 2%",
                "Flagged at 2%"
            );
            foreach (Scenario scenario in scenarios)
            {
                var truth = Coverage.Run(scenario, LongRun, 0);
                var (entries, worst, flagged, index, xi) = Coverage.Of(scenario, truth, Runs, 1000, null, seed);
                Coverage stopped = Coverage.Of(scenario, truth, Runs / 2, 4000, 0.02, seed);
                Row(scenario.Name, entries, worst, flagged, index, xi, stopped.Entries, stopped.Flagged);
            }
        }
    }

    private static void Header(params string[] names) =>
        Console.WriteLine(
            $"\n| {string.Join(" | ", names)} |\n| --- |{string.Concat(names.Skip(1).Select(_ => " ---: |"))}"
        );

    private static void Row(string name, params double[] shares) =>
        Console.WriteLine($"| {name} | {string.Join(" | ", shares.Select(Percent))} |");

    private static string Percent(double share) =>
        double.IsNaN(share) ? "–" : FormattableString.Invariant($"{100 * share:F1}");
}
