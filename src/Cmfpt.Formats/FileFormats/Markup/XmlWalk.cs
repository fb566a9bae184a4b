using System.Text.RegularExpressions;
using System.Xml;
using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>Walks an XML file element by element. Entities and external definitions are never loaded.</summary>
internal sealed partial class XmlWalk(InputFile file, XmlReader xml)
{
    public long Line => ((IXmlLineInfo)xml).LineNumber;

    public string? this[string attribute] => xml.GetAttribute(attribute);

    /// <summary>Calls <paramref name="read"/> on the root element, which must have the given name.</summary>
    public static void Read(InputFile file, string? encoding, string root, Action<XmlWalk> read)
    {
        string declared = Declaration().Match(file.HeadText).Groups[1].Value;
        bool isLegacy = declared.Length > 0 && !declared.StartsWith("utf", StringComparison.OrdinalIgnoreCase);
        using TextReader text = file.OpenText(encoding ?? (isLegacy ? declared : null));
        try
        {
            using var xml = XmlReader.Create(
                text,
                new()
                {
                    DtdProcessing = DtdProcessing.Ignore,
                    XmlResolver = null,
                    IgnoreComments = true,
                    IgnoreProcessingInstructions = true,
                    CheckCharacters = false,
                }
            );
            var walk = new XmlWalk(file, xml);
            xml.MoveToContent();
            read(
                xml.LocalName == root
                    ? walk
                    : throw walk.Error(
                        $"it starts with <{Phrases.Short(xml.LocalName)}>, not <{root}>. Name its format with "
                            + $"{Option.Format}."
                    )
            );
            while (xml.Read())
            {
                // Reading to the end finds whatever is wrong after the root element.
            }
        }
        catch (XmlException error)
        {
            throw file.Error(
                $"it is not whole, well-formed XML ({error.Message.TrimEnd('.')}). Export it again.",
                error.LineNumber,
                error
            );
        }
    }

    /// <summary>The names of the current element's children. Whatever of a child is left unread is skipped.</summary>
    public IEnumerable<string> Children() =>
        Inside().Where(level => level == 1 && xml.NodeType == XmlNodeType.Element).Select(_ => xml.LocalName);

    /// <summary>All the text inside the current element.</summary>
    public string Text() =>
        string.Concat(Inside().Select(_ => xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA ? xml.Value : ""));

    public Exception Error(Notice message) => file.Error(message, Line);

    [GeneratedRegex(@"\A<\?xml[^>]*encoding\s*=\s*[""']([\w-]+)")]
    private static partial Regex Declaration();

    /// <summary>Moves through all that the current element holds, and gives how far below it each part lies.</summary>
    private IEnumerable<int> Inside()
    {
        int depth = xml.Depth;
        for (bool more = !xml.IsEmptyElement; more && xml.Read() && xml.Depth > depth;)
        {
            yield return xml.Depth <= Limits.Depth
                ? xml.Depth - depth
                : throw Error($"it is nested deeper than {Limits.Depth} levels, the limit.");
        }
    }
}
