#include "report/table.hpp"

#include <algorithm>

namespace tapsmith::report {

Table::Table(std::vector<Column> columns) : columns_(std::move(columns)), widths_(columns_.size()) {
    std::vector<Cell> titles;
    titles.reserve(columns_.size());
    for (const Column& column : columns_) titles.push_back({column.title, Colour::bold});
    add(std::move(titles));
}

void Table::add(std::vector<Cell> row) {
    for (std::size_t i = 0; i < row.size(); ++i) {
        row[i].text = printable(row[i].text);
        const bool runs_on = i + 1 == row.size() && row.size() < columns_.size();
        if (!runs_on) widths_.at(i) = std::max(widths_.at(i), width_of(row[i].text));
    }
    rows_.push_back(std::move(row));
}

std::string Table::text(Style style) const {
    std::string lines;
    for (const std::vector<Cell>& row : rows_) {
        std::string line;
        for (std::size_t i = 0; i < row.size(); ++i) {
            const std::size_t spare = widths_[i] - std::min(widths_[i], width_of(row[i].text));
            const std::size_t before = columns_[i].align == Align::right ? spare : 0;
            line.append(before, ' ').append(style.paint(row[i].text, row[i].colour));
            line.append(spare - before + 2, ' ');
        }
        line.erase(line.find_last_not_of(' ') + 1);
        lines += line + '\n';
    }
    return lines;
}

}  // namespace tapsmith::report
