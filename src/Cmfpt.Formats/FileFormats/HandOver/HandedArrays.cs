using System.Text;

namespace Cmfpt.Formats;

/// <summary>
/// The NumPy archive in which the Python package hands over a table, or a graph with a table of its nodes.
/// docs/architecture.md has the layout.
/// </summary>
internal sealed class HandedArrays
{
    private const string Mark = "cmfpt_hand_over";
    private const int Version = 2;

    private readonly InputFile file;

    public HandedArrays(InputFile file)
    {
        this.file = file;
        if (Numbers<int>(Mark) is not [Version])
        {
            throw file.Error("it was written for another version of cmfpt. Install the package again.");
        }

        Rows = Numbers<int>("rows") is [>= 0 and int rows] ? rows : throw Damaged("rows is no number of rows");
        Columns = [.. Texts("columns").Select((name, index) => (name, Cells(name, $"column_{Phrases.Digits(index)}")))];
    }

    public int Rows { get; }

    public (string Name, Array Cells)[] Columns { get; }

    public static bool Fits(InputFile file) => file.IsZip && Find(file, Mark) is not null;

    public static bool IsTable(InputFile file) => Fits(file) && Find(file, "origin") is null;

    public T[] Numbers<T>(string name)
        where T : unmanaged => NpyReader.Vector<T>(Member(name)) ?? throw Damaged($"{name} has the wrong type");

    /// <summary>Texts are UTF-8, each with a zero byte after it.</summary>
    public string[] Texts(string name) => Encoding.UTF8.GetString(Numbers<byte>(name)).Split('\0')[..^1];

    public Exception Damaged(string cause) => file.Error($"it is damaged: {cause}. Write it again.");

    private static InputFile? Find(InputFile file, string name) =>
        $"{file.Name}/{name}.npy" is var path ? file.Members.Find(member => member.Name == path) : null;

    /// <summary>Numbers, or texts by their codes, of which −1 is an empty cell.</summary>
    private Array Cells(string column, string name)
    {
        if (Find(file, $"{name}_order") is not null)
        {
            file.Orders[column] = Texts($"{name}_order");
        }

        InputFile member = Member(name);
        Array cells = NpyReader.Vector<int>(member) is { } codes && Texts($"{name}_texts") is var texts
            ? Array.ConvertAll(codes, code => (uint)code < texts.Length ? texts[code] : "")
            : NpyReader.Vector<long>(member) ?? NpyReader.Vector<float>(member) as Array ?? Numbers<double>(name);
        return cells.Length == Rows ? cells : throw Damaged($"{name} has the wrong length");
    }

    private InputFile Member(string name) => Find(file, name) ?? throw Damaged($"it lacks {name}");
}
