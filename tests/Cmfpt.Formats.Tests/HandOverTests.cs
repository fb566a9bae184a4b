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
        ["cmfpt_hand_over"] = (int[])[1],
        ["origin"] = Texts("a test"),
        ["node_count"] = (int[])[3],
        ["node_ids"] = Texts("x", "y", "東"),
        ["direction"] = Texts("directed"),
        ["sources"] = (int[])[0, 1, 2],
        ["targets"] = (int[])[1, 2, 0],
        ["weights"] = (double[])[0.5, 2, 0],
    };

    public static TheoryData<string, Array?, string> Damage =>
        new()
        {
            { "cmfpt_hand_over", (int[])[2], "another version" },
            { "node_count", (int[])[-1], "node_count" },
            { "node_ids", Texts("x", "x", "y"), "each node once" },
            { "node_ids", Texts("x", "y"), "each node once" },
            { "direction", Texts("up"), "no direction" },
            { "sources", null, "lacks sources" },
            { "sources", (double[])[0, 1, 2], "wrong type" },
            { "targets", (int[])[1, 2, 3], "edge 2" },
            { "weights", (double[])[1], "differ in number" },
            { "weights", (double[])[1, -1, 1], "from \"y\" to \"東\" is -1" },
        };

    [Fact]
    public void A_graph_keeps_its_ids_direction_and_weights()
    {
        NetworkData data = Read();

        Assert.Equal(["x", "y", "東"], data.NodeIds);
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
