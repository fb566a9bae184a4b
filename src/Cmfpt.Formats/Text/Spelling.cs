using System.Text;

namespace Cmfpt.Formats;

/// <summary>
/// Which spellings of an id or a class name are the same, and which are so alike as to deserve a warning.
/// </summary>
internal static class Spelling
{
    /// <summary>
    /// The one form of text that looks the same: accents joined to their letters, and no-break spaces as plain ones.
    /// <see cref="string.Normalize()"/> would do nothing in a program that runs without ICU, as the command does.
    /// </summary>
    public static ReadOnlySpan<char> Canonical(ReadOnlySpan<char> text)
    {
        if (
            !text.Contains('\u00A0')
            && !text.ContainsAnyInRange('\u0300', '\u036F')
            && !text.ContainsAny('\u3099', '\u309A')
        )
        {
            return text;
        }

        var joined = new StringBuilder();
        foreach (char c in text)
        {
            if (
                joined.Length > 0
                && Pairs(c).IndexOf(joined[^1], StringComparison.Ordinal) is >= 0 and int at
                && at % 2 == 0
            )
            {
                joined[^1] = Pairs(c)[at + 1];
            }
            else
            {
                joined.Append(c == '\u00A0' ? ' ' : c);
            }
        }

        return joined.ToString();
    }

    /// <summary>
    /// What is left of a name without its case, width, extra spaces, a full stop, or the way a number is written.
    /// </summary>
    public static string Likeness(string name)
    {
        name = name.AsSpan().ContainsAnyInRange('\uFF01', '\uFF5E')
            ? string.Concat(name.Select(c => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - '\uFF01' + '!') : c))
            : name;

        // Every id of a graph may pass here, and most are digits, which need not be parsed and written again.
        if (name.Length <= 15 && Numbers.IsWhole(name))
        {
            return name.TrimStart('0').PadLeft(1, '0');
        }

        return Numbers.TryParse(name, DecimalMark.Point, out double value) && Math.Abs(value) < 1e15
            ? Wording.Text($"{value:R}")
            : string.Join(
                ' ',
                name.TrimEnd('.').ToUpperInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            );
    }

    /// <summary>
    /// Each Latin, Greek, Cyrillic or kana letter that takes this accent, followed by the letter with it.
    /// </summary>
    private static string Pairs(char accent) =>
        accent switch
        {
            '\u0300' => "AÀEÈIÌOÒUÙaàeèiìoòuùÜǛüǜNǸnǹЕЀИЍеѐиѝĒḔēḕŌṐōṑWẀwẁÂẦâầĂẰăằÊỀêềÔỒôồƠỜơờƯỪưừYỲyỳ",
            '\u0301' => "AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzźÜǗüǘGǴgǵÅǺåǻÆǼæǽØǾøǿΑΆΕΈΗΉΙΊΟΌΥΎΩΏϊΐαάεέηή"
                + "ιίϋΰοόυύωώϒϓГЃКЌгѓкќÇḈçḉĒḖēḗÏḮïḯKḰkḱMḾmḿÕṌõṍŌṒōṓPṔpṕŨṸũṹWẂwẃÂẤâấĂẮăắÊẾêếÔỐôốƠỚơớƯỨưứ",
            '\u0302' => "AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷZẐzẑẠẬạậẸỆẹệỌỘọộ",
            '\u0303' => "AÃNÑOÕaãnñoõIĨiĩUŨuũVṼvṽÂẪâẫĂẴăẵEẼeẽÊỄêễÔỖôỗƠỠơỡƯỮưữYỸyỹ",
            '\u0304' => "AĀaāEĒeēIĪiīOŌoōUŪuūÜǕüǖÄǞäǟȦǠȧǡÆǢæǣǪǬǫǭÖȪöȫÕȬõȭȮȰȯȱYȲyȳИӢиӣУӮуӯGḠgḡḶḸḷḹṚṜṛṝ",
            '\u0306' => "AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭУЎИЙийуўЖӁжӂАӐаӑЕӖеӗȨḜȩḝẠẶạặ",
            '\u0307' => "CĊcċEĖeėGĠgġIİZŻzżAȦaȧOȮoȯBḂbḃDḊdḋFḞfḟHḢhḣMṀmṁNṄnṅPṖpṗRṘrṙSṠsṡŚṤśṥŠṦšṧṢṨṣṩTṪtṫWẆwẇXẊxẋYẎyẏ"
                + "ſẛ",
            '\u0308' => "AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸΙΪΥΫιϊυϋϒϔЕЁІЇеёіїАӒаӓӘӚәӛЖӜжӝЗӞзӟИӤиӥОӦоӧӨӪөӫЭӬэӭУӰуӱЧӴчӵЫӸыӹHḦhḧ"
                + "ÕṎõṏŪṺūṻWẄwẅXẌxẍtẗ",
            '\u0309' => "AẢaảÂẨâẩĂẲăẳEẺeẻÊỂêểIỈiỉOỎoỏÔỔôổƠỞơởUỦuủƯỬưửYỶyỷ",
            '\u030A' => "AÅaåUŮuůwẘyẙ",
            '\u030B' => "OŐoőUŰuűУӲуӳ",
            '\u030C' => "CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzžAǍaǎIǏiǐOǑoǒUǓuǔÜǙüǚGǦgǧKǨkǩƷǮʒǯjǰHȞhȟ",
            '\u030F' => "AȀaȁEȄeȅIȈiȉOȌoȍRȐrȑUȔuȕѴѶѵѷ",
            '\u0311' => "AȂaȃEȆeȇIȊiȋOȎoȏRȒrȓUȖuȗ",
            '\u031B' => "OƠoơUƯuư",
            '\u0323' => "BḄbḅDḌdḍHḤhḥKḲkḳLḶlḷMṂmṃNṆnṇRṚrṛSṢsṣTṬtṭVṾvṿWẈwẉZẒzẓAẠaạEẸeẹIỊiịOỌoọƠỢơợUỤuụƯỰưựYỴyỵ",
            '\u0324' => "UṲuṳ",
            '\u0325' => "AḀaḁ",
            '\u0326' => "SȘsșTȚtț",
            '\u0327' => "CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţEȨeȩDḐdḑHḨhḩ",
            '\u0328' => "AĄaąEĘeęIĮiįUŲuųOǪoǫ",
            '\u032D' => "DḒdḓEḘeḙLḼlḽNṊnṋTṰtṱUṶuṷ",
            '\u032E' => "HḪhḫ",
            '\u0330' => "EḚeḛIḬiḭUṴuṵ",
            '\u0331' => "BḆbḇDḎdḏKḴkḵLḺlḻNṈnṉRṞrṟTṮtṯZẔzẕhẖ",
            '\u3099' =>
                "かがきぎくぐけげこごさざしじすずせぜそぞただちぢつづてでとどはばひびふぶへべほぼうゔゝゞカガキギクグケゲコゴサザシジスズセゼソゾタダチヂツヅテデトドハバヒビフブヘベホボウヴワヷヰヸ"
                    + "ヱヹヲヺヽヾ",
            '\u309A' => "はぱひぴふぷへぺほぽハパヒピフプヘペホポ",
            _ => "",
        };

    /// <summary>Warns of the first names that differ only in how they are written.</summary>
    public static void WarnOfTwins(InputFile file, IEnumerable<string> names, string kind)
    {
        if (names.Distinct().GroupBy(Likeness).FirstOrDefault(alike => alike.Count() > 1) is { } twins)
        {
            file.Warn(
                $"{string.Join(" and ", twins.Select(name => Phrases.Quote(name)))} were read as different "
                    + $"{kind}. If they are one, spell them the same way."
            );
        }
    }
}
