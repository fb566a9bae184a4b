using System.Text.RegularExpressions;

namespace Cmfpt.Formats;

/// <summary>Tells from a column's name that its classes were cut from the graph, which no shuffle repeats.</summary>
internal static partial class Communities
{
    public static void Warn(TableCursor rows, int column)
    {
        if (rows.HasHeader && Detected().IsMatch(ColumnNames.Key(rows.Header[column])))
        {
            rows.File.Warn(
                $"{rows.Name(column)} is named like the output of community detection. If the "
                    + "classes were cut from this graph, their normalised times and p-values are no evidence of "
                    + "segregation: a random graph that is cut in two is polarised too. Use classes that are known "
                    + "apart from the edges."
            );
        }
    }

    // The name of a method counts anywhere. Not so "community", since a community area or type is a fact of its own.
    [GeneratedRegex(
        "modularity|louvain|leiden|infomap|walktrap|fastgreedy|girvannewman|labelprop|spinglass"
            + "|^(node|graph|network|detected)?(community|communities|comm)"
            + "(id|index|idx|no|num|number|label|labels|class|membership|detection)?[0-9]*$"
    )]
    private static partial Regex Detected();
}
