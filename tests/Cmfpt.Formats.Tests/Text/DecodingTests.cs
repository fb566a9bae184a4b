using System.Globalization;
using System.Text;

namespace Cmfpt.Formats.Tests;

public sealed class DecodingTests : ReaderTest
{
    private const string Clean = "source,target,weight\nZoë,b,1.5\nb,c€,2\n",
        Expected = "Zoë-b:1.5 b-c€:2";

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Each_encoding_and_line_end_gives_the_clean_result(string name, bool mark)
    {
        Encoding encoding = Decoding.Named(name)!;
        foreach (string end in new[] { "\n", "\r\n", "\r", "\r\r\n" })
        {
            byte[] bytes = [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean.ReplaceLineEndings(end))];
            Assert.Equal(Expected, Edges(Read(bytes)));
            Assert.Equal(Expected, Edges(Read(Samples.Gzip(bytes))));
            Assert.Equal(
                Expected,
                Edges(Read(Samples.Zip([("data/edges.csv", bytes), ("__MACOSX/._edges.csv", [0])])))
            );
        }
    }

    [Fact]
    public void A_guessed_code_page_is_reported_and_can_be_named()
    {
        byte[] bytes = Decoding.Named("windows-1250")!.GetBytes("source,target\nŁódź,b\n");
        Warned(Read(bytes), "TableOptions.Encoding");
        Assert.Equal("b-Łódź", Edges(Read(bytes, new() { GraphTable = new() { Encoding = "cp1250" } })));
        Refused(() => Read(bytes, new() { GraphTable = new() { Encoding = "runes" } }), "no encoding called \"runes\"");
    }

    [Fact]
    public void Spellings_that_look_the_same_are_one_node() =>
        Assert.Equal(
            "Ann Lee=B Zoë=A",
            Classes(Read("source,target\nZoe\u0308,Ann\u00A0Lee\n", WithClasses("node,class\nZoë,A\nAnn Lee,B\n")))
        );

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void The_locale_changes_nothing(string name)
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = Array.Find(CultureInfo.GetCultures(CultureTypes.AllCultures), known =>
            known.Name == name
        ) ?? culture;
        try
        {
            Assert.Equal("a-b:1.5", Edges(Read("ID_1,ID_2,WEIGHT\na,b,1.5\n")));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void A_gzip_file_that_is_cut_anywhere_is_refused_but_one_in_several_members_is_not()
    {
        byte[] whole = Samples.Gzip(
            Encoding.UTF8.GetBytes(string.Concat(Enumerable.Range(0, 30).Select(node => $"{node} {node + 1}\n")))
        );
        Assert.All(Enumerable.Range(2, whole.Length - 2), length => Refused(() => Read(whole[..length]), "damaged"));
        Assert.Equal(31, Read([.. whole, .. Samples.Gzip("77 78\n"u8.ToArray())]).Graph.EdgeCount);
    }

    [Fact]
    public void A_file_that_unpacks_past_the_limit_is_refused_before_its_rows_are_read()
    {
        // Any attempt to read the rows would stop at the first NUL, with another message.
        byte[] member = Samples.Gzip(new byte[16 << 20]);
        Refused(
            () => Read([.. Enumerable.Repeat(member, 80).SelectMany(bytes => bytes)]),
            "unpacks to more than 1,024 MiB"
        );
    }

    [Fact]
    public void What_is_no_data_is_refused_by_its_cause()
    {
        Refused(() => NetworkReader.Read(Folder.PathOf("absent.csv")), "absent.csv", "no such file");
        Refused(() => NetworkReader.Read(Folder.Root), "folder");
        Refused(() => Read([0x42, 0x5A, 0x68, 0x39, 0, 1]), "neither text nor");
        Refused(() => Read("<!DOCTYPE html>\n<html lang=en>"), "web page");
        Refused(() => Read("version https://git-lfs.github.com/spec/v1\noid sha256:1\nsize 9\n"), "Git LFS");
        Refused(() => Read("a,b\nb," + new string('c', 5_000_000)), "line 2", "longer than");
    }

    [Fact]
    public void A_cancelled_read_stops() =>
        Assert.Throws<OperationCanceledException>(() =>
            NetworkReader.Read(Folder.Write("edges.csv", Clean), null, new CancellationToken(canceled: true))
        );
}
