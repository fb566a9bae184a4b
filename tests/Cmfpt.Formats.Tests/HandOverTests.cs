using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using Cmfpt.Solvers;

namespace Cmfpt.Formats.Tests;

/// <summary>The archives of the Python package. Its own tests cover what it writes; these cover damage.</summary>
public sealed class HandOverTests : IDisposable
{
    private readonly string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.npz");

    private readonly Dictionary<string, Array> arrays = new()
    {
        ["cmfpt_hand_over"] = (int[])[2],
        ["origin"] = Texts("a test", "directed"),
        ["rows"] = (int[])[3],
        ["columns"] = Texts("", "class"),
        ["column_0"] = (int[])[0, 1, 2],
        ["column_0_texts"] = Texts("x", "y", "東"),
        ["column_1"] = (int[])[0, 1, 0],
        ["column_1_texts"] = Texts("large", "small"),
        ["column_1_order"] = Texts("small", "medium", "large"),
        ["sources"] = (int[])[0, 1, 2],
        ["targets"] = (int[])[1, 2, 0],
        ["edge_attributes"] = Texts("kind", "Weight"),
        ["edge_attribute_0"] = (double[])[],
        ["edge_attribute_1"] = (double[])[0.5, 2, 0],
    };

    public static TheoryData<string, Array?, string> Damage =>
        new()
        {
            { "cmfpt_hand_over", (int[])[1], "another version" },
            { "rows", (int[])[-1], "number of rows" },
            { "column_0_texts", Texts("x", "x", "y"), "each node once" },
            { "column_0_texts", Texts("x", "y"), "each node once" },
            { "column_1", (double[])[1], "wrong length" },
            { "origin", Texts("a test", "up"), "what it holds" },
            { "sources", null, "lacks sources" },
            { "sources", (double[])[0, 1, 2], "wrong type" },
            { "targets", (int[])[1, 2, 3], "edge 2" },
            { "edge_attribute_1", (double[])[1], "differ in number" },
            { "edge_attribute_1", (double[])[], "\"Weight\" is no number" },
            { "edge_attribute_1", (double[])[1, -1, 1], "from \"y\" to \"東\" is -1" },
        };

    [Fact]
    public void A_graph_keeps_its_ids_direction_weights_and_order_of_classes()
    {
        NetworkData data = Read();

        Assert.Equal(["x", "y", "東"], data.NodeIds);
        Assert.Equal(["small", "large"], data.Classes!.Names);
        Assert.True(data.Graph.IsDirected);
        Assert.Equal([0.5, 2, 0], Enumerable.Range(0, 3).Select(data.Graph.Strength));
    }

    [Theory]
    [MemberData(nameof(Damage), DisableDiscoveryEnumeration = true)]
    public void Damage_is_named(string name, Array? values, string words)
    {
        arrays.Remove(name);
        if (values is not null)
        {
            arrays[name] = values;
        }

        Assert.Contains(words, Assert.Throws<InvalidInputException>(Read).Message, StringComparison.Ordinal);
    }

    public void Dispose() => File.Delete(path);

    private static byte[] Texts(params string[] texts) => Encoding.UTF8.GetBytes(string.Join('\0', [.. texts, ""]));

    private NetworkData Read()
    {
        using (ZipArchive zip = ZipFile.Open(path, ZipArchiveMode.Create))
        {
            foreach (var (name, values) in arrays)
            {
                (string type, byte[] bytes) = values switch
                {
                    int[] wholes => ("<i4", MemoryMarshal.AsBytes(wholes.AsSpan()).ToArray()),
                    double[] fractions => ("<f8", MemoryMarshal.AsBytes(fractions.AsSpan()).ToArray()),
                    _ => ("|u1", (byte[])values),
                };
                string header = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({values.Length},), }}\n";
                using Stream member = zip.CreateEntry(name + ".npy").Open();
                member.Write([
                    0x93,
                    .. "NUMPY"u8,
                    1,
                    0,
                    (byte)header.Length,
                    0,
                    .. Encoding.ASCII.GetBytes(header),
                    .. bytes,
                ]);
            }
        }

        return NetworkReader.Read(path);
    }
}
