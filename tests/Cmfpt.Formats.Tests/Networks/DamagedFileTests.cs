using System.Text;
using Cmfpt.Solvers;
using CsCheck;

namespace Cmfpt.Formats.Tests;

/// <summary>Every parser, on truncated and mutated input, gives a result or an error that names a file.</summary>
public sealed class DamagedFileTests : ReaderTest
{
    private static readonly string[] Splices =
    [
        "\n",
        "\"",
        ",",
        ";",
        " ",
        "\t",
        "[",
        "]",
        "{",
        "}",
        "<",
        "*",
        "#",
        "%",
        "-",
        ".",
        "0",
        "99999999999999999999",
        "2147483648",
        "1e999",
        "NaN",
        "\0",
        "é",
    ];

    private static readonly Dictionary<string, string> Texts = new()
    {
        ["edges.csv"] = "Title\nsource,target,weight\n\"a\",b,2.5\nb,c,\"1,000\"\n",
        ["edges.txt"] = "# from to\n1 2 3\n2 3 4\n3 1 5\n3 4 1\n",
        ["python.txt"] = "a b {'weight': 2}\nb c {}\n",
        ["contacts.dat"] = "20\t7\t8\tA\tA\n40\t8\t7\tA\tA\n40\t8\t9\tA\tB\n",
        ["matrix.csv"] = ",a,b,c\na,0,2,0\nb,2,0,1\nc,0,1,0\n",
        ["bare.txt"] = "0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n",
        ["g.graphml"] = Samples.GraphML,
        ["g.gexf"] = Samples.Gexf,
        ["g.gml"] = Samples.Gml,
        ["g.paj"] = Samples.Pajek,
        ["g.net"] = "*Vertices 2\n*Matrix\n0 1\n1 0\n*Arcslist\n1 2\n",
        ["g.mtx"] = Samples.MatrixMarket,
        ["dense.mtx"] = "%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0\n",
        ["g.gal"] = Samples.Gal,
        ["map.geojson"] = Samples.GeoJson(Samples.Squares),
        ["map.topojson"] = Samples.TopoJson,
        ["classes.csv"] = "id,name,class\n1,Ann,A\n2,Bob,A\n3,Cy,B\n",
        ["classes.clu"] = "*Vertices 3\n1\n1\n2\n",
        ["classes.json"] = """{"1": ["A", "B"], "2": "A", "3": null}""",
        ["counts.csv"] = "GEO_ID;Total;x;y\nGeography;Estimate!!Total:;Estimate!!x;Estimate!!y\n1;3;1;2\n2;1,5;1;0,5\n",
        ["counts.txt"] = "1 A 0.5\n1 B 0.5\n2 A 100%\n",
    };

    public static TheoryData<string> Names =>
        [.. Texts.Keys, "g.npy", "counts.npy", "counts.xlsx", "edges.gz", "edges.zip", "map.shp", "map.dbf"];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Damage_gives_a_result_or_a_clear_error(string name)
    {
        byte[] whole = Whole(name);
        Assert.True(ReadAs(name, whole).Graph.EdgeCount > 0);
        Gen<byte[]> insert = Gen.OneOf(Gen.OneOf(Splices).Select(Encoding.UTF8.GetBytes), Gen.Byte.Array[0, 2]);
        Gen<byte[]> mutated = Gen.Select(Gen.Int[0, whole.Length - 1], insert, Gen.Int[0, 7])
            .Array[1, 3]
            .Select(edits => edits.Aggregate(whole, Edit));
        Gen<byte[]> truncated = Gen.Int[0, whole.Length - 1].Select(length => whole[..length]);
        int count = int.TryParse(Environment.GetEnvironmentVariable("CMFPT_FUZZ"), out int asked) ? asked : 150;

        // The deadline only turns a hang into a failure.
        await Task.Run(() => Seeded.Sample(Gen.Frequency((3, mutated), (1, truncated)), count, bytes =>
                {
                    try
                    {
                        NetworkData data = ReadAs(name, bytes);
                        Assert.Equal(data.Graph.NodeCount, data.NodeIds.Distinct().Count());
                    }
                    catch (InvalidInputException error)
                    {
                        Assert.Contains(Folder.Root, error.Message, StringComparison.Ordinal);
                        Assert.IsNotType<OutOfMemoryException>(error.InnerException);
                    }
                }))
            .WaitAsync(TimeSpan.FromMinutes(10));
    }

    /// <summary>Puts bytes in place of some others, or of just as many if the count is above 3.</summary>
    private static byte[] Edit(byte[] bytes, (int At, byte[] Insert, int Removed) edit)
    {
        int at = Math.Min(edit.At, bytes.Length);
        return
        [
            .. bytes[..at],
            .. edit.Insert,
            .. bytes.Skip(at + (edit.Removed > 3 ? edit.Insert.Length : edit.Removed)),
        ];
    }

    private byte[] Whole(string name) =>
        name switch
        {
            "g.npy" => Samples.Npy(0, 2, 2, 0),
            "counts.npy" => Samples.Npy("|u1", "3, 2", true, [1, 2, 3, 4, 5, 6]),
            "counts.xlsx" => Samples.Workbook(("Data", "node|low|high\n1|2|3\n2|0.5|1")),
            "edges.gz" => Samples.Gzip(Whole("edges.txt")),
            "edges.zip" => Samples.Zip([("edges.txt", Whole("edges.txt"))]),
            "map.shp" or "map.dbf" => File.ReadAllBytes(
                Path.ChangeExtension(Samples.Shapefile(Folder), Path.GetExtension(name))
            ),
            _ => Encoding.UTF8.GetBytes(Texts[name]),
        };

    private NetworkData ReadAs(string name, byte[] bytes)
    {
        string path = Folder.Write(name, bytes);
        return Path.GetFileNameWithoutExtension(name) switch
        {
            "classes" => Read(Samples.Pajek, new() { ClassesPath = path }),
            "counts" => Read(Samples.Pajek, new() { CountsPath = path }),
            _ => NetworkReader.Read(name == "map.dbf" ? Folder.PathOf("map.shp") : path),
        };
    }
}
