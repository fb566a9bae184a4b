namespace Cmfpt.Benchmarks;

/// <summary>Prints the tables of docs/calibration.md.</summary>
internal static class CalibrationStudy
{
    private const int DataSets = 1000,
        RealDataSets = 200,
        Runs = 200,
        RealRuns = 40;

    /// <param name="seed">Decides the graphs, the classes and every run.</param>
    /// <param name="part">"levels", "power" or "coverage"; null for all.</param>
    /// <param name="graph">Part of the names of the graphs to run; null for all.</param>
    public static void Run(ulong seed, string? part, string? graph)
    {
        Scenario[] scenarios = [.. Scenario.All(seed).Where(IsChosen)];
        if (part is null or "levels")
        {
            LevelTable([.. scenarios, .. Worlds.Made().Where(IsChosen)], DataSets, seed);
            LevelTable([.. RealWorlds.All().Where(IsChosen)], RealDataSets, seed);
        }

        if (part is null or "power")
        {
            Header("Effect", "Enclave", "Shuffles", "`p_global`", "`xi_p`", "Enclave marked", "False marks");
            var planted = Power.All().Concat(RealWorlds.ForEnclaves()).Where(one => IsChosen(one.Scenario));
            foreach (var ((scenario, enclave), shuffles) in planted.SelectMany(one => new[] { (one, 32), (one, 399) }))
            {
                var (global, xi, found, wrong) = Power.Of(scenario, enclave, RealDataSets, shuffles, seed);
                Row($"{scenario.Name} | {(enclave > 0 ? enclave : "–")} | {shuffles}", global, xi, found, wrong);
            }
        }

        if (part is null or "coverage")
        {
            CoverageTable(scenarios, Runs, seed);
            CoverageTable([.. RealGraphs.All().Where(IsChosen)], RealRuns, seed);
        }

        bool IsChosen(Scenario scenario) => scenario.Name.Contains(graph ?? "", StringComparison.Ordinal);
    }

    private static void LevelTable(Scenario[] scenarios, int dataSets, ulong seed)
    {
        Header("Graph", "One pair", "`p_global`", "One node", "Any q", "Any isolated", "`xi_p`", "Warned");
        foreach (Scenario scenario in scenarios)
        {
            var (pair, global, node, any, isolated, xi, warned) = Levels.Of(scenario, dataSets, 399, seed);
            Row(scenario.Name, pair, global, node, any, isolated, xi, warned);
        }
    }

    /// <summary>Runs of 1,000 samples, against one with as many as all of them.</summary>
    private static void CoverageTable(Scenario[] scenarios, int runs, ulong seed)
    {
        Header(
            "Graph",
            "Nodes",
            "τ̃",
            "Worst entry",
            "Flagged",
            "Stated / real",
            "Polarisation",
            "`xi_debiased`",
            "Its stated / real",
            "τ̃ at 2%",
            "Flagged at 2%"
        );
        foreach (Scenario scenario in scenarios)
        {
            var truth = Coverage.Run(scenario, 1000 * runs, 0);
            Coverage whole = Coverage.Of(scenario, truth, runs, 1000, null, seed),
                stopped = Coverage.Of(scenario, truth, runs, 4000, 0.02, seed);
            string[] cells =
            [
                scenario.Name,
                FormattableString.Invariant($"{truth.Nodes.Count:N0}"),
                .. new[] { whole.Entries, whole.Worst, whole.Flagged }.Select(Percent),
                $"{Quantile(whole.Widths, 0.5)} ({Quantile(whole.Widths, 0.05)}–{Quantile(whole.Widths, 0.95)})",
                Percent(whole.Polarisation),
                Percent(whole.Xi),
                Ratio(whole.XiWidth),
                Percent(stopped.Entries),
                Percent(stopped.Flagged),
            ];
            Console.WriteLine($"| {string.Join(" | ", cells)} |");
        }

        static string Quantile(double[] rising, double share) =>
            Ratio(rising.Length > 0 ? rising[(int)Math.Round(share * (rising.Length - 1))] : double.NaN);

        static string Ratio(double ratio) => double.IsNaN(ratio) ? "–" : FormattableString.Invariant($"{ratio:F2}");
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
