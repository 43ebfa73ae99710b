#ifndef TICKETS_H
#define TICKETS_H

#include <vector>

long long find_maximum(int k, std::vector<std::vector<int>> x);
void allocate_tickets(std::vector<std::vector<int>> s);

#endif
