#pragma once

#include <string>
#include <vector>

#include "report/style.hpp"

namespace tapsmith::report {

enum class Align : std::uint8_t { left, right };

struct Column {
    std::string title;
    Align align = Align::left;
};

struct Cell {
    std::string text;
    Colour colour = Colour::plain;
};

/// Text in columns. Every cell is made printable.
class Table {
public:
    explicit Table(std::vector<Column> columns);

    /// In a row with fewer cells than there are columns, the last runs on over the rest.
    void add(std::vector<Cell> row);
    [[nodiscard]] std::string text(Style style) const;

private:
    std::vector<Column> columns_;
    std::vector<std::size_t> widths_;
    std::vector<std::vector<Cell>> rows_;
};

}  // namespace tapsmith::report
