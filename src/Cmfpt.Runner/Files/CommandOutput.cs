using System.Text.Json;

namespace Cmfpt.Runner;

/// <summary>A command's result in each of its forms. Every command ends by publishing one.</summary>
/// <param name="Command">The value of the key "command".</param>
/// <param name="Json">Writes the other keys of result.json, which --json prints too.</param>
/// <param name="Table">Writes what a person reads on standard output.</param>
/// <param name="Files">Stages the other files of --out.</param>
internal sealed record CommandOutput(
    string Command,
    Action<Utf8JsonWriter> Json,
    Action<TextPage> Table,
    Action<OutputFolder>? Files = null
)
{
    public const string ResultFile = "result.json",
        PageFile = "report.html";

    public void Publish(CommandContext context, CommonOptions options) => Publish(context, options.Out, options.Json);

    /// <summary>Writes the files, all or none, and then standard output.</summary>
    public void Publish(CommandContext context, string? outFolder, bool printJson)
    {
        string? written = null;
        if (outFolder is not null)
        {
            using var folder = new OutputFolder(outFolder, context);
            Files?.Invoke(folder);

            // Last, so that whoever waits for result.json finds the rest in place.
            folder.WriteText(ResultFile, writer => JsonOutput.WriteDocument(writer, Command, Json));
            string[] names = [.. folder.Names.SkipLast(1).Prepend(ResultFile)];
            string chief = names.Contains(PageFile) ? $"{ResultFile}, {PageFile}" : ResultFile;
            written =
                names.Length <= 6
                    ? string.Join(", ", names)
                    : $"{chief} and {names.Length - chief.Split(',').Length} more files";
            context.Cancellation.ThrowIfCancellationRequested();
            outFolder = folder.Commit();
        }

        if (printJson)
        {
            JsonOutput.WriteDocument(context.Out, Command, Json);
        }
        else
        {
            Table(new TextPage(context.Out, context.Screen.Width));
        }

        context.Out.Flush();
        if (written is not null)
        {
            context.Note($"Wrote {written} to {outFolder}.");
        }
    }
}
