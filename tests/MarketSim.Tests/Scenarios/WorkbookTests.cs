using System.IO.Compression;
using System.Text;
using MarketSim.Scenarios;

namespace MarketSim.Tests.Scenarios;

/// <summary>Cells that show something other than what they store.</summary>
public class WorkbookTests
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main", Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    [Theory]
    [InlineData("share / %0.9", "", "share\n90%\n")]
    [InlineData("start,end / @0.5,@1", "", "start,end\n12:00:00,24:00:00\n")]
    [InlineData("a,b / x,=3:3", "", "a,b\nx,3\n")]
    [InlineData("Title, / unit,hours / G,7 / H,", "A1:B1 B3:B4", "Title,\nunit,hours\nG,7\nH,7\n")]
    [InlineData("unit,least,most / G,50,", "B2:C2", "unit,least,most\nG,50,50\n")]
    public void Cell_is_read_as_the_sheet_shows_it(string rows, string merged, string expected) =>
        Assert.Equal(expected, Encoding.UTF8.GetString(Book("Bids", rows, merged)["bids.csv"]!));

    [Fact]
    public void Formula_with_no_saved_value_is_not_taken_for_a_blank() =>
        Assert.Contains("cell B2 of the sheet Bids is a formula with no saved value", Assert.Throws<InputException>(() => Book("Bids", "a,price / x,=1+2:", "")).Message);

    [Fact]
    public void Misspelt_rule_is_blamed_on_its_sheet() => Assert.Contains(
        "book.xlsx, sheet Scenario: there is no setting 'mipgap'; did you mean the rule mip_gap?",
        Assert.Throws<InputException>(() => ScenarioReader.Read(Book("Scenario", "start,2020-07-06 / mipgap,%0.01", ""))).Errors.Select(error => error.ToString()));

    /// <summary>A cell is text, a number, <c>%share</c>, <c>@time of day</c> or <c>=formula:value</c>.</summary>
    private static ScenarioFiles Book(string sheet, string rows, string merged)
    {
        var data = string.Concat(rows.Split(" / ").Select((row, r) => $"<row r='{r + 1}'>{string.Concat(row.Split(',').Select((cell, c) => Cell($"{(char)('A' + c)}{r + 1}", cell)))}</row>"));
        var merges = string.Concat(merged.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(range => $"<mergeCell ref='{range}'/>"));
        var zip = new MemoryStream();
        using (var archive = new ZipArchive(zip, ZipArchiveMode.Create))
        {
            Add("_rels/.rels", Relationships(("officeDocument", "xl/workbook.xml")));
            Add("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Links}'><sheets><sheet name='{sheet}' sheetId='1' r:id='worksheet'/></sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", Relationships(("worksheet", "worksheets/sheet1.xml"), ("styles", "styles.xml")));
            Add("xl/styles.xml", $"<styleSheet xmlns='{Main}'><cellXfs><xf numFmtId='0'/><xf numFmtId='9'/><xf numFmtId='20'/></cellXfs></styleSheet>");
            Add("xl/worksheets/sheet1.xml", $"<worksheet xmlns='{Main}'><sheetData>{data}</sheetData><mergeCells>{merges}</mergeCells></worksheet>");

            void Add(string part, string xml)
            {
                using var writer = new StreamWriter(archive.CreateEntry(part).Open());
                writer.Write(xml);
            }
        }

        return ScenarioFiles.FromZip(zip.ToArray(), "book.xlsx");

        static string Relationships(params (string Kind, string Target)[] links) => "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
            + $"{string.Concat(links.Select(link => $"<Relationship Id='{link.Kind}' Type='{Links}/{link.Kind}' Target='{link.Target}'/>"))}</Relationships>";

        static string Cell(string at, string text) => text switch
        {
            "" => "",
            ['%' or '@', .. var number] => $"<c r='{at}' s='{(text[0] == '%' ? 1 : 2)}'><v>{number}</v></c>",
            ['=', .. var formula] => $"<c r='{at}'><f>{formula.Split(':')[0]}</f><v>{formula.Split(':')[1]}</v></c>",
            _ => double.TryParse(text, out _) ? $"<c r='{at}'><v>{text}</v></c>" : $"<c r='{at}' t='inlineStr'><is><t>{text}</t></is></c>",
        };
    }
}
