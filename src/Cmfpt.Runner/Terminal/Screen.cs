namespace Cmfpt.Runner;

/// <summary>How progress is shown on standard error.</summary>
internal enum ProgressStyle
{
    None,

    /// <summary>For a terminal that can redraw a line.</summary>
    Bar,

    /// <summary>"progress: DONE TOTAL STAGE" on each change, for a program that draws its own.</summary>
    Lines,
}

/// <summary>What the output is shown on.</summary>
/// <param name="Width">The columns that tables and prose should fit in.</param>
/// <param name="Progress">What standard error can show.</param>
/// <param name="IsSupervised">Whether errors and warnings are written as JSON, for another program to word.</param>
internal sealed record Screen(int Width, ProgressStyle Progress, bool IsSupervised = false)
{
    /// <summary>A pipe or a file.</summary>
    public static Screen None { get; } = new(120, ProgressStyle.None);

    /// <summary>Another program, which may show the tables in a notebook.</summary>
    public static Screen Supervised { get; } =
        new(100, ProgressStyle.Lines, IsSupervised: true) { Clock = TimeProvider.System };

    /// <summary>Times long work for its <see cref="Forecast"/>. Null where nobody reads it in time.</summary>
    public TimeProvider? Clock { get; init; }

    public static Screen Detect() =>
        new(
            Console.IsOutputRedirected || Console.WindowWidth <= 0 ? None.Width : Math.Max(50, Console.WindowWidth - 1),
            Console.IsErrorRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb"
                ? ProgressStyle.None
                : ProgressStyle.Bar
        )
        {
            Clock = TimeProvider.System,
        };
}
