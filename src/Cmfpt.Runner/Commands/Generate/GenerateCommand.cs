using System.Globalization;
using System.Text.Json;
using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;
using static Cmfpt.Wording;

namespace Cmfpt.Runner;

[Verb("generate", HelpText = "Write one of the paper's lattice models as files that the other commands read.")]
[Examples(
    "cmfpt generate gaussian --size 60 --sigma 9 --ratio 0.7 --out model",
    "cmfpt generate clustered --size 40x30 --classes 5 --out model",
    "cmfpt generate cylinder --depth 10 --out model"
)]
internal sealed class GenerateCommand : CommonOptions
{
    public const string EdgesFile = "edges.csv",
        ClassesFile = "classes.csv",
        CoordinatesFile = "coordinates.csv";

    /// <summary>The flags that the model took, each with the value that it used.</summary>
    private readonly List<(string Flag, Action<Utf8JsonWriter> Write)> parameters = [];

    private enum Kind
    {
        Random,
        Clustered,
        Stripes,
        Chain,
        Cylinder,
        Gaussian,
    }

    [Value(
        "MODEL",
        Required = true,
        HelpText = "random, clustered, stripes, chain, cylinder or gaussian."
    )]
    public string Model { get; set; } = "";

    [Option(
        "size",
        MetaValue = "L",
        HelpText = "The side of the lattice, or WIDTHxHEIGHT for random, clustered and stripes; the way round a "
            + "cylinder. Default: 60."
    )]
    public string? Size { get; set; }

    [Option("classes", MetaValue = "N", HelpText = "random, clustered: the number of classes. Default: 5.")]
    public int? Classes { get; set; }

    [Option("periodic", HelpText = "random, clustered: join opposite borders into a torus.")]
    public bool Periodic { get; set; }

    [Option("length", MetaValue = "L", HelpText = "chain: the number of white nodes. Default: 10.")]
    public int? Length { get; set; }

    [Option("depth", MetaValue = "M", HelpText = "cylinder: there are M + 1 white rows. Default: 10.")]
    public int? Depth { get; set; }

    [Option(
        "sigma",
        MetaValue = "S",
        HelpText = "gaussian: the spread of the black nodes, in lattice steps. Default: 14."
    )]
    public string? Sigma { get; set; }

    [Option("ratio", MetaValue = "R", HelpText = "gaussian: the black share of the nodes. Default: 0.5.")]
    public string? Ratio { get; set; }

    [Option("seed", MetaValue = "N", HelpText = "Decides the colouring of the models that are random. Default: 1.")]
    public ulong Seed { get; set; } = 1;

    public override void Execute(CommandContext context)
    {
        Kind kind = FlagValue.Choice<Kind>("MODEL", Model);
        string name = FlagValue.NameOf(kind);
        Lattice lattice = Build(kind);
        RefuseUnusedFlags(name);
        string folder =
            Out ?? throw new UsageException($"generate needs {Flag("--out")} DIR, the folder for the model's files.");

        int[] nodes = [.. Enumerable.Range(0, lattice.Graph.NodeCount)];
        double[] sizes = InputReport.Sizes(lattice.Classes);
        string[] ids = Array.ConvertAll(nodes, node => node.ToString(CultureInfo.InvariantCulture));
        var output = new CommandOutput(
            "generate",
            json =>
            {
                json.WriteString("model", name);
                json.WriteObject("parameters", parameters, all => all.ForEach(parameter => parameter.Write(json)));
                json.WriteNumber("width", lattice.Width);
                json.WriteNumber("height", lattice.Height);
                json.WriteNumber("nodes", nodes.Length);
                json.WriteNumber("edges", lattice.Graph.EdgeCount);
                json.WriteStrings("classes", lattice.Classes.Names);
                json.WriteReals("class_sizes", sizes);
                json.WriteNumber("seed", Seed);
            },
            page =>
            {
                page.Paragraph(
                    $"The {name} model on {lattice.Width} x {lattice.Height} nodes, "
                        + $"with {Count(lattice.Graph.EdgeCount, "edge")}. Classes: "
                        + string.Join(", ", lattice.Classes.Names.Zip(sizes, (label, size) => $"{label} ({size:N0})"))
                        + "."
                );
                string run =
                    $"cmfpt run {Path.Combine(folder, EdgesFile)} --classes {Path.Combine(folder, ClassesFile)}";
                page.Table("To analyse it", [run], []);
            },
            files =>
            {
                files.WriteText(EdgesFile, writer =>
                    TidyWriter.WriteEdges(writer, lattice.Graph, ids, context.Cancellation)
                );
                files.WriteText(ClassesFile, writer =>
                    TidyWriter.WriteClasses(writer, lattice.Classes, ids, context.Cancellation)
                );
                files.WriteCsv(CoordinatesFile, nodes, csv =>
                    csv.Text("node", node => ids[node])
                        .Number("x", node => lattice.Position(node).X)
                        .Number("y", node => lattice.Position(node).Y)
                );
            }
        );
        output.Publish(context, this);
    }

    private Lattice Build(Kind kind)
    {
        int[] sides = kind == Kind.Chain ? [] : Sides(oblong: kind is not (Kind.Cylinder or Kind.Gaussian));
        return kind switch
        {
            Kind.Random => Lattices.Random(sides[0], sides[^1], UseClasses(), Seed, UsePeriodic()),
            Kind.Clustered => Lattices.Clustered(sides[0], sides[^1], UseClasses(), Seed, UsePeriodic()),
            Kind.Stripes => Lattices.Stripes(sides[0], sides[^1]),
            Kind.Chain => Lattices.Chain((int)Use("length", Length ?? 10)),
            Kind.Cylinder => Lattices.Cylinder(sides[0], (int)Use("depth", Depth ?? 10)),
            _ => Lattices.Gaussian(
                sides[0],
                Use("sigma", StudyFlags.Number("--sigma", Sigma) ?? 14),
                Use("ratio", StudyFlags.Number("--ratio", Ratio) ?? 0.5),
                Seed
            ),
        };
    }

    private int[] Sides(bool oblong)
    {
        // The width and the height are written for every model, so the size needs no key of its own.
        parameters.Add(("size", _ => { }));
        int[] sides = Array.ConvertAll((Size ?? "60").Split('x', 'X', '×'), text =>
            int.TryParse(text, CultureInfo.InvariantCulture, out int side) ? side : -1
        );
        return sides.Length <= (oblong ? 2 : 1) && sides.All(side => side >= 0)
            ? sides
            : throw new UsageException(
                $"{Flag("--size")} takes a whole number{(oblong ? " or WIDTHxHEIGHT" : " for this model")}, not "
                    + $"\"{Size}\"."
            );
    }

    private double Use(string flag, double value)
    {
        parameters.Add((flag, json => json.WriteReal(flag, value)));
        return value;
    }

    private int UseClasses() => (int)Use("classes", Classes ?? 5);

    private bool UsePeriodic()
    {
        parameters.Add(("periodic", json => json.WriteBoolean("periodic", Periodic)));
        return Periodic;
    }

    private void RefuseUnusedFlags(string model)
    {
        (string Flag, object? Value)[] all =
        [
            ("size", Size),
            ("classes", Classes),
            ("periodic", Periodic ? true : null),
            ("length", Length),
            ("depth", Depth),
            ("sigma", Sigma),
            ("ratio", Ratio),
        ];
        string[] used = [.. parameters.Select(parameter => parameter.Flag)];
        if (Array.Find(all, one => one.Value is not null && !used.Contains(one.Flag)).Flag is { } unused)
        {
            Notice taken = Notice.Join(", ", used.Select(name => Flag($"--{name}")));
            throw new UsageException($"The {model} model has no {Flag($"--{unused}")}. It takes {taken}.");
        }
    }
}
