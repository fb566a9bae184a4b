using System.Globalization;
using System.IO.Compression;
using System.Text;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;

namespace Cmfpt.Formats.Tests;

/// <summary>
/// Small files in each format. The graphs are the path a-b-c with weights 2 and 1 and classes A, A, B.
/// </summary>
internal static class Samples
{
    public const string GraphML = """
        <?xml version="1.0" encoding="UTF-8"?>
        <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
          <key id="d0" for="node" attr.name="party"><default>A</default></key>
          <key id="d1" for="edge" attr.name="weight"><default>1</default></key>
          <key id="weight" for="edge" attr.name="calls"/>
          <graph edgedefault="undirected">
            <node id="a"/><node id="b"></node>
            <edge source="a" target="b"><data key="d1">2</data><data key="weight">7</data></edge>
            <edge source="b" target="c"><data key="weight">9</data></edge>
            <node id="c"><data key="d0">B</data></node>
          </graph>
        </graphml>
        """;

    public const string Gexf = """
        <gexf xmlns="http://gexf.net/1.3"><meta><creator>me</creator></meta><graph defaultedgetype="undirected">
          <attributes class="node"><attribute id="0" title="party"><default>A</default></attribute></attributes>
          <attributes class="edge"><attribute id="0" title="calls"/></attributes>
          <nodes><node id="a"/><node id="b"/><node id="c"><attvalues><attvalue for="0" value="B"/></attvalues></node></nodes>
          <edges>
            <edge source="a" target="b" weight="2"><attvalues><attvalue for="0" value="7"/></attvalues></edge>
            <edge source="b" target="c"><attvalues><attvalue for="0" value="9"/></attvalues></edge>
          </edges>
        </graph></gexf>
        """;

    public const string Gml = """
        Creator "me [not a list]"
        graph
        [
          # a comment
          node [ id "a" party "A" graphics [ id 9 party "Z" ] ]
          node [ id "b" party "A" ]
          node [ id "c" party "&#66;" ]
          edge [ source "a" target "b" value 2 calls 7 ]
          edge [ source "b" target "c" value 1.0 calls 9 ]
        ]
        """;

    public const string Pajek = """
        *Network path
        % a comment
        *Vertices 3
        1 "a" 0.1 0.2 ellipse
        2 "b"
        3 "c"
        *edges
        1 2 2
        2 3 c Blue
        *Partition party
        *Vertices 3
        1
        1
        2
        """;

    public const string MatrixMarket =
        "%%MatrixMarket matrix coordinate real symmetric\n% a comment\n3 3 2\n2 1 2\n3 2 1\n";

    public const string Gal = "0 4 map CODE\nb 2\na c\na 1\nb\nd 0\n\nc 1\nb\n";

    /// <summary>Two squares side by side, and a third that meets the second at a corner.</summary>
    public const string TopoJson = """
        {"type":"Topology","transform":{"scale":[0.5,2],"translate":[10,20]},
         "objects":{"areas":{"type":"GeometryCollection","geometries":[
          {"type":"Polygon","id":"a","properties":{"class":"A"},"arcs":[[0,1]]},
          {"type":"MultiPolygon","id":"b","properties":{"class":"A"},"arcs":[[[2,-1]]]},
          {"type":"Polygon","id":"c","properties":{"class":"B"},"arcs":[[3]]}]}},
         "arcs":[[[1,0],[0,1]],[[1,1],[-1,0],[0,-1],[1,0]],[[1,0],[1,0],[0,1],[-1,0]],[[2,1],[1,0],[0,1],[-1,0],[0,-1]]]}
        """;

    public static (string Id, double Left, double Bottom, double Right, double Top)[] Squares { get; } =
    [("a", 0, 0, 1, 1), ("b", 1, 0, 2, 1), ("c", 2, 1, 3, 2)];

    public static string GeoJson(params (string Id, double Left, double Bottom, double Right, double Top)[] boxes) =>
        """{"type":"FeatureCollection","features":["""
        + string.Join(
            ",\n",
            boxes.Select(box =>
                string.Create(
                    CultureInfo.InvariantCulture,
                    $$$"""{"type":"Feature","properties":{"code":"{{{box.Id}}}"},"geometry":{"type":"Polygon","coordinates":[[[{{{box.Left}}},{{{box.Bottom}}}],[{{{box.Right}}},{{{box.Bottom}}}],[{{{box.Right}}},{{{box.Top}}}],[{{{box.Left}}},{{{box.Top}}}],[{{{box.Left}}},{{{box.Bottom}}}]]]}}"""
                )
            )
        )
        + "]}";

    /// <summary>Writes <see cref="Squares"/>, last first, as map.shp with the fields GEOID, ROW and PEOPLE.</summary>
    public static string Shapefile(ScratchFolder folder)
    {
        var features = Enumerable
            .Reverse(Squares)
            .Select(
                (box, row) =>
                    new Feature(
                        new GeometryFactory().ToGeometry(new Envelope(box.Left, box.Right, box.Bottom, box.Top)),
                        new AttributesTable
                        {
                            { "ROW", row + 1 },
                            { "GEOID", box.Id },
                            { "PEOPLE", 10.5 * (row + 1) },
                        }
                    )
            );
        NetTopologySuite.IO.Esri.Shapefile.WriteAllFeatures(features, folder.PathOf("map.shp"));
        return folder.PathOf("map.shp");
    }

    public static byte[] Npy(string type, string shape, bool byColumn, IEnumerable<byte> data)
    {
        string header =
            $"{{'descr': '{type}', 'fortran_order': {byColumn}, 'shape': ({shape}), }}".PadRight(117) + "\n";
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header), .. data];
    }

    public static byte[] Npy(params double[] square) =>
        Npy(
            "<f8",
            $"{(int)Math.Sqrt(square.Length)}, {(int)Math.Sqrt(square.Length)}",
            false,
            square.SelectMany(BitConverter.GetBytes)
        );

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(IEnumerable<(string Name, byte[] Bytes)> files)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in files)
            {
                ZipArchiveEntry entry = zip.CreateEntry(name);
                entry.LastWriteTime = DateTimeOffset.UnixEpoch.AddYears(30);
                using Stream stream = entry.Open();
                stream.Write(bytes);
            }
        }

        return packed.ToArray();
    }

    /// <summary>
    /// A workbook whose sheets are given as lines of cells between bars. A cell that starts with a digit is a number.
    /// A sheet whose name starts with a dot is hidden.
    /// </summary>
    public static byte[] Workbook(params (string Name, string Cells)[] sheets)
    {
        const string Schemas = "http://schemas.openxmlformats.org/",
            Main = Schemas + "spreadsheetml/2006/main";
        (string Name, string Xml)[] parts =
        [
            ("[Content_Types].xml", $"<Types xmlns='{Schemas}package/2006/content-types'/>"),
            (
                "xl/workbook.xml",
                $"<workbook xmlns='{Main}' xmlns:r='{Schemas}officeDocument/2006/relationships'><sheets>"
                    + string.Concat(
                        sheets.Select((sheet, at) =>
                            $"<sheet name='{sheet.Name}' sheetId='{at + 1}' r:id='r{at}' "
                            + $"state='{(sheet.Name[0] == '.' ? "hidden" : "visible")}'/>"
                        )
                    )
                    + "</sheets></workbook>"
            ),
            (
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='{Schemas}package/2006/relationships'>"
                    + string.Concat(
                        sheets.Select((_, at) => $"<Relationship Id='r{at}' Target='worksheets/s{at}.xml'/>")
                    )
                    + "</Relationships>"
            ),
            .. sheets.Select(
                (sheet, at) =>
                    (
                        $"xl/worksheets/s{at}.xml",
                        $"<worksheet xmlns='{Main}'><sheetData>"
                            + string.Concat(sheet.Cells.Split('\n').Select(Row))
                            + "</sheetData></worksheet>"
                    )
            ),
        ];
        return Zip(parts.Select(part => (part.Name, Encoding.UTF8.GetBytes(part.Xml))));

        static string Row(string line, int row) =>
            $"<row r='{row + 1}'>"
            + string.Concat(
                line.Split('|')
                    .Select(
                        (cell, column) =>
                            $"<c r='{(char)('A' + column)}{row + 1}'"
                            + (
                                cell is [>= '0' and <= '9', ..]
                                    ? $"><v>{cell}</v></c>"
                                    : $" t='inlineStr'><is><t>{cell.TrimStart('\'')}</t></is></c>"
                            )
                    )
            )
            + "</row>";
    }
}
