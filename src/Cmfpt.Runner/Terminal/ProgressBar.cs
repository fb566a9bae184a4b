using Cmfpt.Solvers;
using Cmfpt.Studies;
using Spectre.Console;

namespace Cmfpt.Runner;

/// <summary>A bar with the time left, or lines that say as much, written by a thread of its own.</summary>
internal sealed class ProgressBar : IProgress<AnalysisProgress>, IProgress<StudyProgress>, IDisposable
{
    /// <summary>Short work ends before the bar, or its library, is ever loaded.</summary>
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan Frame = TimeSpan.FromMilliseconds(100);

    private readonly TaskCompletionSource finished = new();
    private readonly Thread? painter;
    private volatile Step step = new("Working", 0, 0);
    private volatile Action<string>? writeAbove;

    public ProgressBar(TextWriter terminal, ProgressStyle style, Forecast? forecast = null)
    {
        Forecast = forecast;
        if (style != ProgressStyle.None || forecast is not null)
        {
            painter = new Thread(() =>
            {
                if (!finished.Task.Wait(Delay))
                {
                    Action<TextWriter> show = style == ProgressStyle.Bar ? Paint : WriteLines;
                    show(style == ProgressStyle.None ? TextWriter.Null : terminal);
                }
            })
            {
                IsBackground = true,
            };
            painter.Start();
        }
    }

    public Forecast? Forecast { get; }

    /// <summary>Goes before the name of each stage of an analysis, where a command runs several.</summary>
    public string Prefix { get; set; } = "";

    /// <summary>Callable from any thread. A new label starts a new bar; a total of 0 is unknown.</summary>
    public void Report(string label, long completed, long total, bool isSampling = false)
    {
        step = new(label, completed, total);
        Forecast?.Report(label, completed, total, isSampling);
    }

    public void Report(AnalysisProgress value) =>
        Report(
            Prefix + (value.Stage == AnalysisStage.Observed ? "Observed times" : "Sampling"),
            value.Completed,
            value.Total,
            value.Stage == AnalysisStage.Sampling
        );

    public void Report(StudyProgress value) => Report(Prefix + value.Stage, value.Completed, value.Total);

    /// <summary>Writes a line above the bar, if the bar is on the screen.</summary>
    public bool TryWriteAbove(string line)
    {
        Action<string>? write = writeAbove;
        write?.Invoke(line);
        return write is not null;
    }

    public void Dispose()
    {
        finished.TrySetResult();
        painter?.Join();
    }

    /// <summary>False once the work is done.</summary>
    private bool AwaitFrame()
    {
        Forecast?.Tick();
        return !finished.Task.Wait(Frame);
    }

    private void WriteLines(TextWriter reader)
    {
        Step? shown = null;
        do
        {
            if (step is var now && now != shown)
            {
                reader.WriteLine(Wording.Text($"progress: {now.Completed} {now.Total} {SafeText.Line(now.Label)}"));
                shown = now;
            }
        } while (AwaitFrame());
    }

    private void Paint(TextWriter terminal)
    {
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(terminal),
                Ansi = AnsiSupport.Yes,
                Interactive = InteractionSupport.Yes,
            }
        );
        Progress display = console
            .Progress()
            .AutoClear(true)
            .AutoRefresh(false)
            .HideCompleted(true)
            .Columns(
                new TaskDescriptionColumn(),
                new ProgressBarColumn(),
                new PercentageColumn(),
                new RemainingTimeColumn()
            );
        display.Start(context =>
        {
            writeAbove = line => console.WriteLine(line);
            (string Label, ProgressTask Task)? shown = null;
            do
            {
                Step now = step;
                if (shown?.Label != now.Label)
                {
                    shown?.Task.StopTask();
                    shown = (now.Label, context.AddTask(SafeText.Line(now.Label).EscapeMarkup()));
                }

                // Spectre hides a full bar for good, and a stage may be counted through more than once.
                shown.Value.Task.IsIndeterminate(now.Total == 0).Value(99.9 * now.Completed / Math.Max(1, now.Total));
                context.Refresh();
            } while (AwaitFrame());
            writeAbove = null;
        });
    }

    private sealed record Step(string Label, long Completed, long Total);
}
