using System.Text.Json;
using Cmfpt.Studies;

namespace Cmfpt.Runner;

/// <summary>What the studies' commands share in showing their work.</summary>
internal static class StudyOutput
{
    /// <summary>
    /// Runs a study behind a progress bar. The label, if any, tells it apart from others of the same command.
    /// </summary>
    public static T WithProgress<T>(
        this CommandContext context,
        Func<IProgress<StudyProgress>, T> study,
        string? label = null
    )
    {
        using ProgressBar bar = context.StartProgress();
        bar.Prefix = label is null ? "" : label + ": ";
        return study(bar.ForStudy());
    }

    public static IProgress<StudyProgress> ForStudy(this ProgressBar bar) => new Relay(bar);

    public static void Warn(this CommandContext context, IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            context.Warn(warning);
        }
    }

    /// <summary>What was read, under the same key as for run.</summary>
    public static void WriteSummary(this Utf8JsonWriter json, IReadOnlyList<string> summary) =>
        json.WriteObject("input", summary, lines => json.WriteStrings("summary", lines));

    /// <summary>Writes the value under the key, and its standard error under the key with _se.</summary>
    public static void WriteEstimate(this Utf8JsonWriter json, string key, Estimate estimate)
    {
        json.WriteReal(key, estimate.Value);
        json.WriteReal(key + "_se", estimate.StandardError);
    }

    /// <inheritdoc cref="WriteEstimate"/>
    public static void WriteEstimates(this Utf8JsonWriter json, string key, IReadOnlyList<Estimate> estimates)
    {
        json.WriteReals(key, estimates.Select(estimate => estimate.Value));
        json.WriteReals(key + "_se", estimates.Select(estimate => estimate.StandardError));
    }

    /// <summary>Writes an object under the key, or nothing where there is no value.</summary>
    public static void WriteObject<T>(this Utf8JsonWriter json, string key, T? value, Action<T> writeKeys)
        where T : class
    {
        if (value is not null)
        {
            json.WriteStartObject(key);
            writeKeys(value);
            json.WriteEndObject();
        }
    }

    /// <summary>Stages a table with one row for each item.</summary>
    public static void WriteRows<T>(
        this OutputFolder folder,
        string name,
        IEnumerable<string> header,
        IEnumerable<T> items,
        Action<CsvWriter, T> writeFields
    ) => folder.WriteCsv(name, csv =>
        {
            csv.Row(header);
            foreach (T item in items)
            {
                writeFields(csv, item);
                csv.EndRow();
            }
        });

    /// <summary>Two fields: the value and its standard error.</summary>
    public static CsvWriter Estimate(this CsvWriter csv, Estimate estimate) =>
        csv.Number(estimate.Value).Number(estimate.StandardError);

    public static string Shown(this Estimate estimate) => Prose.WithError(estimate.Value, estimate.StandardError);

    private sealed class Relay(ProgressBar bar) : IProgress<StudyProgress>
    {
        public void Report(StudyProgress value) => bar.Report(bar.Prefix + value.Stage, value.Completed, value.Total);
    }
}
