using Cmfpt.Solvers;
using NetTopologySuite.Geometries;

namespace Cmfpt.Formats;

/// <summary>What a file says about the direction of its edges.</summary>
internal enum Direction
{
    /// <summary>Nothing, or it says so edge by edge.</summary>
    Unstated,

    /// <summary>Each edge is listed once and can only be undirected, as between polygons.</summary>
    Mutual,

    /// <summary>Each entry is an arc, and the graph is undirected if every arc has its mirror image.</summary>
    Matrix,
}

/// <summary>What the ids of a graph file are worth for a join.</summary>
internal enum IdKind
{
    /// <summary>The file names its nodes.</summary>
    Named,

    /// <summary>The file numbers its vertices from 1, so a list of classes may follow that order.</summary>
    Numbered,

    /// <summary>The ids are only the row numbers of a matrix.</summary>
    RowNumbers,

    /// <summary>The ids are placeholders, until one of the attributes is chosen.</summary>
    Attribute,
}

/// <summary>The nodes, edges and attributes of a file, as listed.</summary>
internal sealed class RawGraph(InputFile file, GraphFormat format, params string[] notes)
{
    /// <summary>The <see cref="Crs"/> of a format that has degrees by default, though many files ignore that.</summary>
    public const string DegreesByDefault = "default";

    public InputFile File => file;

    public GraphFormat Format => format;

    public NodeIndex Nodes { get; set; } = new();

    public IdKind IdKind { get; set; }

    /// <summary>The name of the variable that the ids came from, where the file keeps it, as GAL may.</summary>
    public string? IdVariable { get; set; }

    public EdgeBuffer Edges { get; } = new(file);

    /// <summary>Whether its reader has heeded the option that names the weights.</summary>
    public bool ChoosesWeights { get; set; }

    public Direction Direction { get; set; }

    public AttributeTable Attributes { get; set; } = new();

    public IReadOnlyList<Geometry>? Geometries { get; set; }

    /// <summary>The reference system of a map, in whatever words its file has.</summary>
    public string? Crs { get; set; }

    /// <summary>For points, the table that they came from.</summary>
    public OwnRows? OwnRows { get; set; }

    /// <summary>The arcs around each polygon, where the file stores its borders as shared arcs.</summary>
    public IReadOnlyList<List<int>> Arcs { get; set; } = [];

    /// <summary>Pieces of the summary: the format, then the columns used.</summary>
    public List<string> Notes { get; } = [.. notes];

    public List<Notice> Warnings => file.Doubts;

    public TableFile AttributesAsTable(string kind) => TableFile.Listed(file, kind, Attributes.Rows(Nodes.Count));

    public InvalidInputException NoAttribute(string owners, string asked, string[] names, Remedy option) =>
        file.Error(
            $"its {owners} have no attribute {Phrases.Quote(asked)}. "
                + (names is [] ? (Notice)$"Leave out {option}." : $"They have {Phrases.List(names, 40)}.")
        );

    /// <summary>Notes where the weights are, or null for none, in the summary and among the choices.</summary>
    public void NoteWeights(string? source, ReadOptions options, string evidence, string kind = "")
    {
        Notes.Add(source is null ? "unweighted" : $"weights from {source}");
        evidence = options.WeightColumn is null ? evidence : Choices.Asked;
        file.Chose("weights", source is null ? "all 1" : kind + source, evidence, "--weight-column");
    }

    /// <summary>
    /// Names the nodes by their numbers, once the file has shown that it holds about as many as it declares.
    /// </summary>
    public void Number(int first, long declared, long listed, IdKind kind)
    {
        if (declared > listed + (2L * Edges.Count) + Limits.SpareNodes)
        {
            throw file.Error(
                $"it declares {Wording.Count(declared, "node")} but lists only "
                    + $"{Wording.Count(Edges.Count, "edge")}; the limit is "
                    + $"{Wording.Count(Limits.SpareNodes, "node")} that are never listed. Correct the header."
            );
        }

        (Nodes, IdKind) = (NodeIndex.Numbered(first, (int)declared), kind);
    }

    /// <summary>
    /// Takes ids from the file. Those that only count up from 0 or 1 may stand for the rows of another file.
    /// </summary>
    public void Name(NodeIndex nodes)
    {
        bool countsUp = nodes.Ids is [['0' or '1'] first, ..] && Numbers.CountFrom(first[0] - '0', nodes.Ids);
        (Nodes, IdKind) = (nodes, countsUp ? IdKind.Numbered : IdKind.Named);
    }
}
