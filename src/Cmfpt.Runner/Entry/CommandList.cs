namespace Cmfpt.Runner;

/// <summary>Every command, in the order of the help.</summary>
internal static class CommandList
{
    public static CommandSet All { get; } =
    new(
        // Analyses
        typeof(RunCommand),
        typeof(MergeCommand),
        typeof(RollCallCommand),
        typeof(EpidemicCommand),
        typeof(CityCommand),
        typeof(GenerateCommand),
        typeof(SweepCommand),
        typeof(ShapesCommand),
        typeof(CompareCommand),
        // Files
        typeof(InspectCommand),
        typeof(ConvertCommand),
        // Solvers
        typeof(SolversCommand),
        typeof(BenchCommand),
        typeof(BenchWorker),
        // For Python
        typeof(PostponedReport)
    );
}
