namespace Cmfpt.Runner;

/// <summary>What the output is shown on.</summary>
/// <param name="Width">The columns that tables and prose should fit in.</param>
/// <param name="ShowsProgress">Whether standard error is a terminal that can redraw a line.</param>
internal sealed record Screen(int Width, bool ShowsProgress)
{
    /// <summary>A pipe or a file.</summary>
    public static Screen None { get; } = new(120, false);

    public static Screen Detect() =>
        new(
            Console.IsOutputRedirected || Console.WindowWidth <= 0 ? None.Width : Math.Max(50, Console.WindowWidth - 1),
            !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb"
        );
}
