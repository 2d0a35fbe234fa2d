using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace MarketSim.Scenarios.Input;

/// <summary>A script can write a formula into a workbook without its value. The workbook library would read that cell as blank.</summary>
internal static class UnsavedFormulas
{
    /// <summary>The first such cell, and its sheet.</summary>
    public static (string Sheet, string? Cell)? First(ZipArchive workbook)
    {
        var targets = Elements("xl/_rels/workbook.xml.rels", "Relationship").ToLookup(link => (string?)link.Attribute("Id"), link => (string?)link.Attribute("Target"));
        foreach (var sheet in Elements("xl/workbook.xml", "sheet"))
        {
            var target = targets[sheet.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == "id")?.Value].FirstOrDefault() ?? "";
            if (Elements(target is ['/', .. var rooted] ? rooted : $"xl/{target}", "c").FirstOrDefault(IsUnsaved) is { } cell)
                return ((string?)sheet.Attribute("name") ?? "", (string?)cell.Attribute("r"));
        }

        return null;

        IEnumerable<XElement> Elements(string part, string name)
        {
            using var reader = workbook.GetEntry(part) is { } entry ? XmlReader.Create(entry.Open(), new() { CloseInput = true }) : null;
            while (reader is { EOF: false })
            {
                if (reader.NodeType == XmlNodeType.Element && reader.LocalName == name)
                    yield return (XElement)XNode.ReadFrom(reader);
                else
                    reader.Read();
            }
        }
    }

    /// <summary>A formula whose value is empty text has the type <c>str</c>.</summary>
    private static bool IsUnsaved(XElement cell) => cell.Element(cell.Name.Namespace + "f") is not null
        && (cell.Element(cell.Name.Namespace + "v") is not { } value || (value.Value.Length == 0 && (string?)cell.Attribute("t") != "str"));
}
