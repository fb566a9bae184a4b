using System.Text.Json;
using Cmfpt.Studies;
using static Cmfpt.Runner.Prose;

namespace Cmfpt.Runner;

[Verb("shapes", HelpText = "Find how the times out of a chain and a cylinder grow with their size.")]
[Examples("cmfpt shapes --out shapes", "cmfpt shapes --length 6 --depth 10:100:10 --json")]
internal sealed class ShapesCommand : CommonOptions, IReportFlags
{
    public string? Title { get; set; }

    [Option("length", MetaValue = "LIST", HelpText = "Lengths L of the chain: A,B,C or FROM:TO:STEP. Default: 1:30.")]
    public string? Length { get; set; }

    [Option("depth", MetaValue = "LIST", HelpText = "Depths M of the cylinder. Default: 1:30.")]
    public string? Depth { get; set; }

    public override void Execute(CommandContext context)
    {
        (int[] lengths, int[] depths) = (Sizes("--length", Length), Sizes("--depth", Depth));
        ShapeTimes[] chains = Array.ConvertAll(lengths, length => ShapeStudy.Chain(length, context.Cancellation)),
            cylinders = Array.ConvertAll(depths, depth => ShapeStudy.Cylinder(depth, context.Cancellation));
        (string Shape, ShapeTimes Times)[] all =
        [
            .. chains.Select(one => ("chain", one)),
            .. cylinders.Select(one => ("cylinder", one)),
        ];
        new CommandOutput(
            "shapes",
            json => Write(json, all),
            page => Write(page, all),
            folder =>
            {
                folder.WriteCsv("shapes.csv", all, csv =>
                    csv.Text("shape", one => one.Shape)
                        .Number("size", one => one.Times.Size)
                        .Number("mean", one => one.Times.Mean)
                        .Number("mean_square", one => one.Times.MeanSquare)
                );
                folder.WriteReport(() => ShapesReport.Build(chains, cylinders, context.CommandLine), Title, context);
            }
        ).Publish(context, this);
    }

    private static int[] Sizes(string flag, string? text) =>
        [
            .. StudyFlags
                .Numbers(flag, text ?? "1:30")!
                .Order()
                .Select(size =>
                    double.IsInteger(size) && size is >= 1 and <= 10_000
                        ? (int)size
                        : throw new UsageException($"{Flag(flag)} takes whole numbers from 1 to 10000, not \"{text}\".")
                ),
        ];

    private static void Write(Utf8JsonWriter json, (string Shape, ShapeTimes Times)[] all)
    {
        json.WriteObjects("shapes", all, one =>
        {
            json.WriteString("shape", one.Shape);
            json.WriteNumber("size", one.Times.Size);
            json.WriteReal("mean", one.Times.Mean);
            json.WriteReal("mean_square", one.Times.MeanSquare);
            json.WriteReals("times", one.Times.Times);
        });
        json.WriteReal("error_bound", all.Max(one => one.Times.ErrorBound));
        json.WriteBoolean("certified", all.All(one => one.Times.IsCertified));
    }

    private static void Write(TextPage page, (string Shape, ShapeTimes Times)[] all)
    {
        page.Table(
            "Steps from the white nodes to black",
            ["shape", "size", "mean", "mean square"],
            all.Select(one =>
                new[] { one.Shape, $"{one.Times.Size}", Number(one.Times.Mean), Number(one.Times.MeanSquare) }
            )
        );
        page.Paragraph(ShapesReport.Accuracy([.. all.Select(one => one.Times)]));
    }
}
