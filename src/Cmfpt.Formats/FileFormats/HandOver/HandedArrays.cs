using System.Text;

namespace Cmfpt.Formats;

/// <summary>
/// The NumPy archive in which a program, such as the Python package, hands over a graph or a table. Every array has a
/// fixed name and type, so nothing is guessed. docs/architecture.md has the layout.
/// </summary>
internal sealed class HandedArrays
{
    private const string Mark = "cmfpt_hand_over";
    private const int Version = 1;

    private readonly InputFile file;

    public HandedArrays(InputFile file)
    {
        this.file = file;
        if (Numbers<int>(Mark) is not [Version])
        {
            throw file.Error("it was written for another version of cmfpt. Install the package again.");
        }
    }

    public static bool Fits(InputFile file) => file.IsZip && Find(file, Mark) is not null;

    public bool Has(string name) => Find(file, name) is not null;

    public T[] Numbers<T>(string name)
        where T : unmanaged => NpyReader.Vector<T>(Member(name)) ?? throw Damaged($"{name} has the wrong type");

    /// <summary>Texts are UTF-8, each with a zero byte after it.</summary>
    public string[] Texts(string name) => Encoding.UTF8.GetString(Numbers<byte>(name)).Split('\0')[..^1];

    /// <summary>The length of a column of texts or numbers, and its cells.</summary>
    public (int Length, Func<int, string> Cell) Column(string name)
    {
        if (NpyReader.Vector<double>(Member(name)) is { } fractions)
        {
            return (fractions.Length, row => Cells.Text(fractions[row]));
        }

        if (NpyReader.Vector<long>(Member(name)) is { } wholes)
        {
            return (wholes.Length, row => Phrases.Digits(wholes[row]));
        }

        string[] texts = Texts(name);
        return (texts.Length, row => texts[row]);
    }

    public Exception Damaged(string cause) => file.Error($"it is damaged: {cause}. Write it again.");

    private static InputFile? Find(InputFile file, string name) =>
        file.Members.Find(member => member.Name == $"{file.Name}/{name}.npy");

    private InputFile Member(string name) => Find(file, name) ?? throw Damaged($"it lacks {name}");
}
