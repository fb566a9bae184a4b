using Cmfpt.Solvers;
using Cmfpt.Studies;

namespace Cmfpt.Runner;

/// <summary>All that a command may use of the process around it.</summary>
internal sealed class CommandContext(
    IReadOnlyList<string> arguments,
    TextWriter stdout,
    TextWriter stderr,
    Screen screen,
    CancellationToken cancellation
)
{
    private readonly HashSet<string> warned = [];
    private Func<string, bool>? writeAboveBar;

    /// <summary>The arguments as given, the command's name first.</summary>
    public IReadOnlyList<string> Arguments => arguments;

    /// <summary>Standard output. Pass users' text through <see cref="SafeText"/> first.</summary>
    public TextWriter Out => stdout;

    public Screen Screen => screen;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Whether the folder of --out is read and removed as the command ends, so nothing need last.</summary>
    public bool IsScratch { get; init; }

    public DateTime Started { get; } = DateTime.UtcNow;

    /// <summary>The threads that the command may use for its outputs.</summary>
    public int Threads { get; set; } = 1;

    /// <summary>The code to end with if the command returns. For a command that did only part of its work.</summary>
    public int ExitCode { get; set; }

    /// <summary>The line that repeats this command in the user's shell.</summary>
    public string CommandLine => ShellLine(arguments);

    public static string ShellLine(IEnumerable<string> arguments) =>
        string.Join(' ', arguments.Select(Quoting.Quote).Prepend("cmfpt"));

    /// <summary>Writes a line or more to standard error, made safe for a terminal.</summary>
    public void Note(string message)
    {
        string safe = SafeText.Lines(message);
        if (writeAboveBar?.Invoke(safe) != true)
        {
            stderr.WriteLine(safe);
        }
    }

    public void Error(Notice error) => Note(Failure.Prefix + Shown(error, SafeText.Lines));

    /// <summary>Writes a warning to standard error, unless the same one is there already.</summary>
    public void Warn(Notice warning)
    {
        lock (warned)
        {
            if (warned.Add(warning.Worded()))
            {
                Note($"warning: {Shown(warning, SafeText.Line)}");
            }
        }
    }

    /// <summary>Writes each warning once, with the flag that changes the default behind it.</summary>
    public void Warn(IEnumerable<AnalysisWarning> warnings) => Warn(warnings.Select(Advice.For));

    public void Warn(IEnumerable<string> warnings) => Warn(warnings.Select(warning => (Notice)warning));

    public void Warn(IEnumerable<Notice> warnings) => warnings.ToList().ForEach(Warn);

    /// <summary>Runs a study behind a progress bar. The label tells it apart from others of the same command.</summary>
    public T WithProgress<T>(Func<IProgress<StudyProgress>, T> study, string? label = null)
    {
        using ProgressBar bar = StartProgress();
        bar.Prefix = label is null ? "" : label + ": ";
        return study(bar);
    }

    /// <summary>Shows progress until it is disposed, if anyone watches standard error.</summary>
    public ProgressBar StartProgress()
    {
        Forecast? forecast = screen.Clock is { } clock
            ? new(clock, notice => Note($"forecast: {Shown(notice, SafeText.Line)}"))
            : null;
        var bar = new ProgressBar(stderr, screen.Progress, forecast);
        writeAboveBar = bar.TryWriteAbove;
        return bar;
    }

    private string Shown(Notice notice, Func<string, string> safe) =>
        screen.IsSupervised ? notice.AsJson(safe) : safe(notice.Worded());
}
